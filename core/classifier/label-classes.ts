export const VERDICTS = ["signal", "merger", "glitch", "noise", "unsure"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** The glitch classes of the Gravity Spy project. */
export const GRAVITY_SPY_CLASSES = [
  ...["1080Lines", "1400Ripples", "Air_Compressor", "Blip", "Blip_Low_Frequency", "Chirp", "Extremely_Loud"],
  ...["Fast_Scattering", "Helix", "Koi_Fish", "Light_Modulation", "Low_Frequency_Burst", "Low_Frequency_Lines"],
  ...["No_Glitch", "None_of_the_Above", "Paired_Doves", "Power_Line", "Repeating_Blips", "Scattered_Light"],
  ...["Scratchy", "Tomte", "Violin_Mode", "Wandering_Line", "Whistle"],
];

const plain = (text: string) => text.toLowerCase().replace(/[\s_-]/g, "");

/** The class that `text` names, whatever its case and spacing. */
export function findLabelClass(text: string): string | undefined {
  return [...VERDICTS, ...GRAVITY_SPY_CLASSES].find((name) => plain(name) === plain(text));
}

/** A Gravity Spy class is a kind of glitch, but for the one that says there is none. */
export function verdictOf(labelClass: string): Verdict {
  return VERDICTS.find((verdict) => verdict === labelClass) ?? (labelClass === "No_Glitch" ? "noise" : "glitch");
}

export const MOST_NOTE_CHARACTERS = 10_000;
