import type { ExampleClass } from "../../core/review/example-classes.ts";

export type GuideEntry = {
  what: string;
  /** What tells it from the others. */
  marks: string[];
  spanSeconds: number;
  /** The field knows it by its look on the usual colour range. */
  isKnownSaturated?: true;
};

export const GUIDE: Record<ExampleClass, GuideEntry> = {
  signal: {
    what: "Two black holes pass each other once. Nearly all the radiation comes in the few milliseconds of closest approach.",
    marks: [
      "One upright drop, widest at its foot: tall if the pair is light, squat if heavy, and about as wide before its peak as after.",
      "The same drop in L1 and H1, within 10 ms. V1 is less sensitive, and may show nothing.",
      "A cycle or two of strain. In one detector alone it cannot be told from a blip or a tomte.",
    ],
    spanSeconds: 0.5,
  },
  merger: {
    what: "Two black holes spiral together and merge. The search finds these too, and Result sets them aside.",
    marks: [
      "A track that rises in frequency from the left and then stops: it leans, where a fly-by stands upright.",
      "Several cycles that grow in size and quicken. The same in L1 and H1, within 10 ms.",
      "The heaviest show only two or three cycles. Then trust the follow-up's Bayes factor over the eye.",
    ],
    spanSeconds: 0.5,
  },
  noise: {
    what: "Ordinary noise, at the moment when L1 and H1 happen to be loud together. Most triggers are this.",
    marks: [
      "No patch stands out from the others about it. A span of 2 s shows more like it.",
      "Normalised energy seldom passes 15.",
      "Its FAR is high: the time slides hold many like it.",
    ],
    spanSeconds: 0.5,
  },
  Blip: {
    what: "A glitch of about 10 ms over a wide band, mostly of unknown cause. It is the best mimic of a light fly-by.",
    marks: [
      "A narrow upright drop, as a fly-by's, but in one detector only.",
      "A wave this loud would nearly always show in the other LIGO detector.",
      "Two that meet by chance differ in frequency, or lie more than 10 ms apart: see Lags.",
    ],
    spanSeconds: 0.5,
  },
  Blip_Low_Frequency: {
    what: "A blip that stays below about 100 Hz. It mimics a heavy fly-by.",
    marks: [
      "A low, rounded drop in one detector only.",
      "It shades into the tomte, and the label Glitch is right for both.",
    ],
    spanSeconds: 0.5,
  },
  Tomte: {
    what: "A short glitch at low frequency, common in L1, and named for a gnome's pointed hat.",
    marks: [
      "A triangle with a broad base, in one detector only.",
      "A heavy fly-by has the same shape. Only the other detectors tell them apart.",
    ],
    spanSeconds: 0.5,
  },
  Koi_Fish: {
    what: "A loud relative of the blip, named for its look on the usual colour range: a body with two fins.",
    marks: [
      "An SNR of 50 to several hundred in one detector, and nothing in the others.",
      "It fills the band, and rings through the whitening on both sides.",
    ],
    isKnownSaturated: true,
    spanSeconds: 0.5,
  },
  Scattered_Light: {
    what: "Laser light comes back from a surface that swings with the ground.",
    marks: [
      "Arches below about 60 Hz that last a second or more, at times in stacks or rows.",
      "At 0.5 s it is only a low band. Look at a span of 4 s.",
    ],
    spanSeconds: 4,
  },
  Whistle: {
    what: "Two radio-frequency signals in the electronics beat against each other as one of them drifts.",
    marks: [
      "A thin V or W that sweeps down from high frequency and up again.",
      "In one detector only. A merger never sweeps down.",
    ],
    spanSeconds: 1,
  },
  Extremely_Loud: {
    what: "A large disturbance that overloads the detector.",
    marks: [
      "An SNR in the hundreds or thousands, often in several bursts.",
      "It hides whatever else is there, and makes triggers for a second or so about it.",
    ],
    isKnownSaturated: true,
    spanSeconds: 2,
  },
};
