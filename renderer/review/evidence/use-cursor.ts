import { useMemo, useState } from "react";
import {
  type EnergyView,
  energyAt,
  energyPanels,
  HIGH_HZ,
  LOW_HZ,
  loudestSpot,
  type Spot,
} from "../../../plots/energy-panels.ts";
import type { Strains } from "../../common/api/evidence.ts";
import { formatFixed } from "../../common/format.ts";
import { useKeys } from "../../common/keys.ts";

const STEPS_PER_SPAN = 100;
const STEP_RATIO = 1.06;

/** One cursor for all detectors, moved by the pointer or by Shift and the arrows. Without it, the loudest tile is read. */
export function useCursor(strains: Strains, view: EnergyView) {
  const panels = energyPanels(strains, view);
  const [placed, setPlaced] = useState<{ spot: Spot | null; on: unknown }>();
  const cursor = placed?.on === panels ? placed.spot : null;
  const loudest = useMemo(() => loudestSpot(panels, view), [panels, view]);
  const spot = cursor ?? loudest;
  const setCursor = (at: Spot | null) => setPlaced({ spot: at, on: panels });

  function move(right: number, up: number) {
    const share = (spot.seconds - view.offsetSeconds) / view.spanSeconds + right / STEPS_PER_SPAN;
    setCursor({
      seconds: view.offsetSeconds + view.spanSeconds * Math.max(-0.5, Math.min(0.5, share)),
      hz: Math.max(LOW_HZ, Math.min(HIGH_HZ, spot.hz * STEP_RATIO ** up)),
    });
  }
  useKeys({
    "shift+ArrowLeft": () => move(-1, 0),
    "shift+ArrowRight": () => move(1, 0),
    "shift+ArrowUp": () => move(0, 1),
    "shift+ArrowDown": () => move(0, -1),
  });

  const energies = panels.map((panel) => {
    const energy = energyAt(panel, view, spot);
    return `${panel.detector} ${Number.isNaN(energy) ? "no data" : energy.toFixed(1)}`;
  });
  const time = `GPS ${(view.centreGps + spot.seconds).toFixed(3)} (${formatFixed(spot.seconds, 3)} s)`;
  const reading = `${cursor ? "Cursor" : "Loudest"}: ${time} · ${spot.hz.toFixed(0)} Hz · energy ${energies.join(", ")}`;
  return { cursor, setCursor, reading, loudest };
}
