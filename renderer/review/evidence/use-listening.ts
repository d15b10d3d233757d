import { useEffect, useRef, useState } from "react";
import { type Detector, STACK_ORDER } from "../../../core/detector/network.ts";
import { SOUND_RATE_HZ, soundOf } from "../../../core/review/sound.ts";
import type { Scene } from "./scene.ts";

const REACH_SECONDS = 1;
/** Small loudspeakers give little below this. */
export const RAISED_HZ = 400;

let context: AudioContext | undefined;

/** Plays each detector in turn. Another subject, or a second call, stops it. */
export function useListening({ gps, strains }: Scene) {
  const [playing, setPlaying] = useState<Detector>();
  const source = useRef<AudioBufferSourceNode>(null);

  function stop() {
    if (source.current) source.current.onended = null;
    source.current?.stop();
    source.current = null;
    setPlaying(undefined);
  }
  function play([detector, ...rest]: Detector[], shiftHz: number) {
    if (!detector) return stop();
    const sound = soundOf(strains[detector]!, { startGps: gps - REACH_SECONDS, endGps: gps + REACH_SECONDS }, shiftHz);
    if (sound.length === 0) return play(rest, shiftHz);
    context ??= new AudioContext();
    const buffer = context.createBuffer(1, sound.length, SOUND_RATE_HZ);
    buffer.copyToChannel(sound, 0);
    source.current = new AudioBufferSourceNode(context, { buffer });
    source.current.connect(context.destination);
    source.current.onended = () => play(rest, shiftHz);
    source.current.start();
    setPlaying(detector);
  }
  useEffect(() => stop, [strains]);

  const detectors = STACK_ORDER.filter((detector) => strains[detector]);
  return { playing, toggle: (shiftHz = 0) => (source.current ? stop() : play(detectors, shiftHz)) };
}
