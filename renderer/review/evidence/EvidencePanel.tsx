import { Square, Volume2 } from "lucide-react";
import { memo, type ReactNode, useMemo, useState, useSyncExternalStore } from "react";
import { DETECTORS, mapDetectors } from "../../../core/detector/network.ts";
import { Button, Checkbox, Segmented, Select } from "../../common/controls/controls.tsx";
import { Panel } from "../../common/controls/layout.tsx";
import { useKeys } from "../../common/keys.ts";
import { SpectraChart } from "../../common/plots/SpectraChart.tsx";
import { SpectrogramStack } from "../../common/plots/SpectrogramStack.tsx";
import { adjust, BANDS, cycled, DETAILS, MOST_ENERGIES, QS, SPANS_SECONDS, settings } from "../settings.ts";
import { useSettled } from "../use-settled.ts";
import { type Band, bandAbout, fitsBetterInverted } from "./aligned-strain.ts";
import styles from "./Evidence.module.css";
import { LagChart } from "./LagChart.tsx";
import { StrainChart } from "./StrainChart.tsx";
import type { Scene } from "./scene.ts";
import { useCursor } from "./use-cursor.ts";
import { RAISED_HZ, useListening } from "./use-listening.ts";
import { useZoom } from "./use-zoom.ts";

const BAND_NAMES = Object.keys(BANDS) as (keyof typeof BANDS)[];
const named = <T,>(values: readonly T[], name: (value: T) => string = String) =>
  values.map((value) => [value, name(value)] as const);

/** With this much room every detail is in sight at once. */
const wideScreen = matchMedia("(min-width: 1700px) and (min-height: 850px)");
function onScreenChange(listener: () => void) {
  wideScreen.addEventListener("change", listener);
  return () => wideScreen.removeEventListener("change", listener);
}

type DetailName = (typeof DETAILS)[number];

/** The details that need a workspace. Without one of them, it is not offered. */
export type StoredDetails = { Classifier?: ReactNode; Template?: (band: Band | null) => ReactNode };

const Spectra = memo(({ strains }: Pick<Scene, "strains">) => {
  const detectors = DETECTORS.filter((detector) => strains[detector]);
  return <SpectraChart spectra={mapDetectors(detectors, (detector) => strains[detector]!.spectrum)} />;
});

type Props = { scene: Scene; stored?: StoredDetails; isStale: boolean };

function Detail({ name, scene, stored }: Omit<Props, "isStale"> & { name: DetailName }) {
  if (name === "Lags") return <LagChart scene={scene} />;
  return name === "Spectrum" ? <Spectra strains={scene.strains} /> : stored?.Classifier;
}

function SideDetails({ names, scene, stored }: Omit<Props, "isStale"> & { names: DetailName[] }) {
  const settled = useSettled(useMemo(() => ({ scene, stored }), [scene, stored]));
  return (
    <div className={styles.details} aria-busy={settled.scene.strains !== scene.strains}>
      {names.map((name) => (
        <div key={name}>
          <Detail name={name} {...settled} />
        </div>
      ))}
    </div>
  );
}

/** While `isStale`, what it has is the last subject's, and is hidden. */
export function EvidencePanel({ scene, stored, isStale }: Props) {
  const { key, gps, strains } = scene;
  const { q, mostEnergy, band, detail: chosenDetail } = settings.useValue();
  const isWide = useSyncExternalStore(onScreenChange, () => wideScreen.matches);
  const offered = DETAILS.filter((name) => (name !== "Classifier" && name !== "Template") || stored?.[name]);
  const beside = isWide ? offered.filter((name) => name !== "Strain" && name !== "Template") : [];
  const details = offered.filter((name) => !(beside as DetailName[]).includes(name));
  const detail = details.includes(chosenDetail) ? chosenDetail : "Strain";
  const { spanSeconds, offsetSeconds, zoom, pan, centre, gestures } = useZoom(key);
  const view = useMemo(() => ({ centreGps: gps, spanSeconds, offsetSeconds, q }), [gps, spanSeconds, offsetSeconds, q]);
  const { cursor, setCursor, reading, loudest } = useCursor(strains, view);
  const autoBand = useMemo(() => bandAbout(loudest.hz), [loudest.hz]);
  const chosenBand = BANDS[band];
  const bandHz = chosenBand === "auto" ? autoBand : chosenBand;
  const fitsInverted = useMemo(
    () => fitsBetterInverted(scene, gps + loudest.seconds, autoBand),
    [scene, gps, loudest.seconds, autoBand],
  );
  const [sign, setSign] = useState<{ key: string; isInverted: boolean }>();
  const invertsH1 = sign?.key === key ? sign.isInverted : fitsInverted;
  const invert = (isInverted: boolean) => setSign({ key, isInverted });
  const { playing, toggle } = useListening(scene);
  const zoomIn = () => zoom(0.5, cursor?.seconds);
  useKeys({
    ...Object.fromEntries(SPANS_SECONDS.map((seconds, i) => [String(i + 1), () => centre(seconds)])),
    "+": zoomIn,
    "=": zoomIn,
    "-": () => zoom(2),
    ",": () => pan(-0.25),
    ".": () => pan(0.25),
    q: (event) => adjust({ q: cycled(QS, q, event) }),
    e: (event) => adjust({ mostEnergy: cycled(MOST_ENERGIES, mostEnergy, event) }),
    b: (event) => adjust({ band: cycled(BAND_NAMES, band, event) }),
    i: () => invert(!invertsH1),
    d: (event) => adjust({ detail: cycled(details, detail, event) }),
    p: (event) => toggle(event.shiftKey ? RAISED_HZ : 0),
  });

  return (
    <Panel
      title="Evidence"
      caption={isStale ? "Reading the strain…" : reading}
      actions={
        <div className={styles.controls}>
          <Segmented
            label="Span"
            value={spanSeconds}
            options={named(SPANS_SECONDS, (s) => `${s} s`)}
            onChange={centre}
          />
          <Select label="Q" value={q} options={named(QS, (own) => `Q ${own}`)} onChange={(own) => adjust({ q: own })} />
          <Select
            label="Colour range"
            value={mostEnergy}
            options={named(MOST_ENERGIES, (most) => (most === "auto" ? "Auto" : `0–${most}`))}
            onChange={(most) => adjust({ mostEnergy: most })}
          />
          <Button
            icon={playing ? Square : Volume2}
            aria-keyshortcuts="p"
            onClick={({ shiftKey }) => toggle(shiftKey ? RAISED_HZ : 0)}
          >
            {playing ? `Stop ${playing}` : "Listen"}
          </Button>
        </div>
      }
    >
      <div className={styles.evidence} aria-busy={isStale}>
        {detail === "Template" ? (
          stored?.Template?.(bandHz)
        ) : (
          <div className={styles.main}>
            <div className={styles.timed} {...gestures}>
              <SpectrogramStack
                strains={strains}
                {...view}
                mostEnergy={mostEnergy === "auto" ? undefined : mostEnergy}
                timeName={detail === "Strain" ? null : `Time (s) from GPS ${gps.toFixed(3)}`}
                cursor={cursor}
                onCursor={setCursor}
              />
              {detail === "Strain" && <StrainChart scene={scene} {...view} band={bandHz} invertsH1={invertsH1} />}
            </div>
            {detail !== "Strain" && (
              <div className={styles.detail}>
                <Detail name={detail} scene={scene} stored={stored} />
              </div>
            )}
          </div>
        )}
        {isWide && <SideDetails names={beside} scene={scene} stored={stored} />}
      </div>
      <div className={styles.below}>
        {details.length > 1 && (
          <Segmented
            label="Detail"
            value={detail}
            options={named(details)}
            onChange={(own) => adjust({ detail: own })}
          />
        )}
        {(detail === "Strain" || detail === "Template") && (
          <div className={styles.controls}>
            <Select
              label="Band-pass of the strain"
              value={band}
              options={named(BAND_NAMES, (name) => (BANDS[name] === "auto" ? `Auto: ${autoBand.join("–")} Hz` : name))}
              onChange={(own) => adjust({ band: own })}
            />
            {detail === "Strain" && strains.H1 && <Checkbox label="Invert H1" checked={invertsH1} onChange={invert} />}
          </div>
        )}
      </div>
    </Panel>
  );
}
