import { useQuery } from "@tanstack/react-query";
import { Eye, EyeOff } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import type { NearbyEvent } from "../../../core/simulation/event-match.ts";
import type { EventKind } from "../../../core/simulation/settings.ts";
import { observedSource } from "../../../core/waveform/models.ts";
import { maxSpeed } from "../../../core/waveform/source.ts";
import type { TriggerTruth } from "../../../main/api/simulation/truth.ts";
import { answer, api, byId } from "../../common/api/client.ts";
import { Button } from "../../common/controls/controls.tsx";
import { Figures, Muted } from "../../common/controls/layout.tsx";
import { Loaded } from "../../common/controls/states.tsx";
import { waveformAddress } from "../../common/encounter.ts";
import { formatFixed, formatLag, formatNumber } from "../../common/format.ts";
import { useKeys } from "../../common/keys.ts";
import styles from "./TruthPanel.module.css";

const NAMES: Record<EventKind, string> = {
  flyby: "Fly-by",
  chirp: "Merger",
  blip: "Blip glitch",
  tomte: "Tomte glitch",
  koiFish: "Koi fish glitch",
  scatteredLight: "Scattered light",
  whistle: "Whistle glitch",
  veryLoud: "Very loud glitch",
};

const titleOf = ({ kind, snrs, parameters }: NearbyEvent) =>
  "place" in parameters ? NAMES[kind] : `${NAMES[kind]} in ${Object.keys(snrs).join(", ")}`;

function figuresOf(event: NearbyEvent): [string, string][] {
  const snrs = Object.entries(event.snrs);
  const figures: [string, string][] = [
    ["From the trigger", formatLag(event.offsetSeconds)],
    ["Optimal SNR", formatFixed(event.networkSnr, 1)],
  ];
  if (event.kind !== "flyby" && event.kind !== "chirp") return figures;
  const { m1, m2, distanceMpc } = event.parameters.source;
  figures.push(
    [`In ${snrs.map(([detector]) => detector).join(", ")}`, snrs.map(([, snr]) => formatFixed(snr, 1)).join(", ")],
    ["Masses", `${formatNumber(m1)} + ${formatNumber(m2)} M☉`],
    ["Distance", `${formatNumber(distanceMpc)} Mpc`],
  );
  if (event.kind === "chirp") return figures;
  const { source } = event.parameters;
  return [...figures, ["Top speed", `${formatNumber(maxSpeed(source))} c`], ["Eccentricity", formatNumber(source.e0)]];
}

function Events({ events }: TriggerTruth) {
  const present = events.filter((event) => event.isAtTrigger);
  const others = events.filter((event) => !event.isAtTrigger);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => void list.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <div ref={list} className={styles.events}>
      {present.length === 0 && (
        <p>
          <b>Noise.</b> No signal or glitch was put at this time.
        </p>
      )}
      {present.map((event) => (
        <div key={`${titleOf(event)} ${event.gps}`}>
          <b>{titleOf(event)}</b>
          <Figures items={figuresOf(event)} />
          {event.kind === "flyby" && (
            <a href={waveformAddress({ ...observedSource(event.parameters.source), ...event.parameters.place })}>
              Show its waveform
            </a>
          )}
        </div>
      ))}
      {others.map((event) => (
        <Muted key={`${titleOf(event)} ${event.gps}`}>
          {formatFixed(Math.abs(event.offsetSeconds), 1)} s {event.offsetSeconds > 0 ? "later" : "earlier"}:{" "}
          {titleOf(event)}, SNR {formatFixed(event.networkSnr, 1)}
        </Muted>
      ))}
    </div>
  );
}

function Reveal({ triggerId }: { triggerId: number }) {
  const [isShown, setIsShown] = useState(false);
  useKeys({ r: () => setIsShown(!isShown) });
  const truth = useQuery({
    queryKey: ["truth", triggerId],
    queryFn: async ({ signal }) =>
      (await answer(api.triggers[":id"].truth.$get(byId(triggerId), { init: { signal } }))) as TriggerTruth,
    enabled: isShown,
    staleTime: Infinity,
  });
  return (
    <section className={styles.truth} aria-label="Truth of the simulation">
      <Button icon={isShown ? EyeOff : Eye} aria-expanded={isShown} onClick={() => setIsShown(!isShown)}>
        {isShown ? "Hide the truth" : "Reveal the truth"}
      </Button>
      <div aria-live="polite">{isShown && <Loaded query={truth}>{(data) => <Events {...data} />}</Loaded>}</div>
    </section>
  );
}

/** What a simulation put at a trigger, hidden anew for each one so as not to sway its label. */
export function TruthPanel({ triggerId }: { triggerId: number }) {
  return <Reveal key={triggerId} triggerId={triggerId} />;
}
