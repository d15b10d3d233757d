import { type PointerEvent, useRef, useState, type WheelEvent } from "react";
import { STACK_MARGINS } from "../../../plots/spectrograms.ts";
import { SAVE_STRIP_PIXELS } from "../../common/plots/Chart.tsx";
import { adjust, settings } from "../settings.ts";

/** A trigger's strain reaches this far on either side. */
const REACH_SECONDS = 3;
const LEAST_SPAN_SECONDS = 1 / 32;
const WHEEL_PIXELS_PER_DOUBLING = 400;

const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

/** The time that the plots share. The span stays from one subject to the next, and each opens centred. */
export function useZoom(key: string) {
  const { spanSeconds } = settings.useValue();
  const [moved, setMoved] = useState({ key, seconds: 0 });
  if (moved.key !== key) setMoved({ key, seconds: 0 });
  const offsetSeconds = moved.key === key ? moved.seconds : 0;
  const grabbedSeconds = useRef<number>(null);

  function show(span: number, offset: number) {
    const room = REACH_SECONDS - span / 2;
    adjust({ spanSeconds: span });
    setMoved({ key, seconds: clamp(offset, -room, room) });
  }
  function zoom(factor: number, aboutSeconds = offsetSeconds) {
    const span = clamp(spanSeconds * factor, LEAST_SPAN_SECONDS, 2 * REACH_SECONDS);
    show(span, aboutSeconds + ((offsetSeconds - aboutSeconds) * span) / spanSeconds);
  }
  function secondsAt({ clientX, currentTarget }: PointerEvent | WheelEvent): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share =
      (clientX - left - STACK_MARGINS.left) / (width - SAVE_STRIP_PIXELS - STACK_MARGINS.left - STACK_MARGINS.right);
    return offsetSeconds + (share - 0.5) * spanSeconds;
  }

  return {
    spanSeconds,
    offsetSeconds,
    zoom,
    centre: (span: number) => show(span, 0),
    pan: (spans: number) => show(spanSeconds, offsetSeconds + spans * spanSeconds),
    /** For the element that holds the plots: the wheel zooms, and a drag pans. */
    gestures: {
      onWheel: (event: WheelEvent) => zoom(2 ** (event.deltaY / WHEEL_PIXELS_PER_DOUBLING), secondsAt(event)),
      onPointerDown(event: PointerEvent) {
        grabbedSeconds.current = secondsAt(event);
      },
      onPointerMove(event: PointerEvent) {
        if (event.buttons !== 1) grabbedSeconds.current = null;
        if (grabbedSeconds.current !== null)
          show(spanSeconds, offsetSeconds + grabbedSeconds.current - secondsAt(event));
      },
    },
  };
}
