/** `spelling` finds the term in running text; one without it is too common a word, and is marked by hand. */
type Entry = { name: string; title: string; meaning: string; spelling?: RegExp };

export const GLOSSARY = {
  flyBy: {
    name: "fly-by",
    title: "Fly-by",
    meaning:
      "Two black holes that pass close on an open, hyperbolic orbit and part again. They send out one short burst of gravitational waves, of a cycle or two.",
  },
  trigger: {
    name: "trigger",
    title: "Trigger",
    meaning: "A moment at which a search's statistic passed its threshold. Nearly all triggers are noise or glitches.",
  },
  d: {
    name: "D",
    title: "D, the correlation search's statistic",
    meaning:
      "How alike the detectors' spectrograms are, from 0 to 1: ⅔ r(L1, H1) + ⅓ r(L1, V1), or the r of a lone pair. It needs no model of the wave.",
    spelling: /D/,
  },
  r: {
    name: "r",
    title: "r, the correlation of two spectrograms",
    meaning: "Pearson's r between two detectors' images of 0.3 s, at the best lag within the light travel time.",
    spelling: /r\([HLV]1, [HLV]1\)/,
  },
  lambda: {
    name: "Λ",
    title: "Λ, the template search's statistic",
    meaning:
      "The logarithm of how much likelier the data are with a fly-by than with noise or glitches. It rises with the SNR and with delays, phases and amplitudes that fit one wave.",
    spelling: /Λ/,
  },
  rank: {
    name: "rank",
    title: "Rank",
    meaning:
      "The number that a run orders its triggers by: its statistic, with the classifier's view where it has a model. Only the background says what a rank is worth.",
    spelling: /[Rr]ank/,
  },
  score: {
    name: "score",
    title: "Score",
    meaning:
      "The classifier's view of a trigger's spectrograms, from 0 (like the time slides it learned from) to 1 (like its injections). It is not the chance that the trigger is real.",
    spelling: /[Ss]core/,
  },
  logit: {
    name: "logit",
    title: "Logit",
    meaning: "The classifier's score on an open scale, ln(score / (1 − score)), which tells apart scores near 1.",
    spelling: /[Ll]ogit/,
  },
  far: {
    name: "FAR",
    title: "FAR, the false-alarm rate",
    meaning:
      "How often noise alone gives a trigger that ranks at least this high, counted in the background. Lower is more remarkable; “<” means that the background held none.",
    spelling: /FARs?|[Ff]alse-alarm rates?/,
  },
  pValue: {
    name: "p",
    title: "p-value",
    meaning:
      "The chance that noise alone gives something at least this remarkable in the time searched: 1 − exp(−FAR × time). It is not the chance that the candidate is noise.",
    spelling: /p-values?/,
  },
  sigma: {
    name: "σ",
    title: "σ, the significance",
    meaning:
      "The p-value as a one-sided Gaussian deviation. 3σ (p = 0.0013) counts as evidence, and 5σ (p = 2.9e-7) as a detection.",
    spelling: /σ/,
  },
  pAstro: {
    name: "p_astro",
    title: "p_astro",
    meaning:
      "The probability that a candidate is astrophysical, from how common its rank is among injections and in the background, at the rate that the data allow.",
    spelling: /p_astro/,
  },
  kind: {
    name: "kind",
    title: "Kind",
    meaning:
      "What a candidate most likely is: a fly-by, a merger, a glitch, noise, or undecided. It follows from the catalogues, its p-value and the follow-up's rival explanations, and claims no discovery.",
    spelling: /^Kind$/,
  },
  zeroLag: {
    name: "zero lag",
    title: "Zero lag",
    meaning: "The detectors' data at their true times, with no slide. Only here can a real wave meet itself.",
    spelling: /[Zz]ero[ -]lag/,
  },
  slide: {
    name: "slide",
    title: "Time slide",
    meaning:
      "The same search with the detectors' clocks shifted apart by more than a wave needs to cross the Earth. Whatever triggers then is chance.",
    spelling: /(?:[Tt]ime[ -])?[Ss]lides?/,
  },
  background: {
    name: "background",
    title: "Background",
    meaning: "The triggers of all time slides: what noise alone does. The longer it is, the rarer a FAR it can show.",
    spelling: /[Bb]ackground/,
  },
  injection: {
    name: "injection",
    title: "Injection",
    meaning: "A simulated fly-by added to a copy of the data, to see whether the search finds it.",
    spelling: /[Ii]njections?/,
  },
  vt: {
    name: "VT",
    title: "VT, the sensitive volume × time",
    meaning:
      "The volume of space in which the search hears fly-bys, times the time searched. A rate R gives R × VT finds on average, so none found limits R to 2.303 / VT at 90%.",
    spelling: /VT/,
  },
  snr: {
    name: "SNR",
    title: "SNR, the signal-to-noise ratio",
    meaning:
      "A wave's strength in standard deviations of the noise, after matched filtering. Noise alone often reaches 5 in one detector. A network's SNR adds its detectors' in squares.",
    spelling: /SNRs?/,
  },
  template: {
    name: "template",
    title: "Template",
    meaning: "One fly-by's waveform, which the template search slides along the strain. A small bank covers them all.",
  },
  chiSquare: {
    name: "χ²",
    title: "Reduced χ²",
    meaning:
      "Whether the SNR is spread over frequency as the template's is: near 1 if so, and higher for most glitches.",
    spelling: /χ²/,
  },
  bayesFactor: {
    name: "ln B",
    title: "ln B, the Bayes factor's logarithm",
    meaning:
      "How much better one explanation predicts the data than another. 3 is 20 to 1; below 0 the other one wins.",
    spelling: /ln B|Bayes factors?/,
  },
  glitch: {
    name: "glitch",
    title: "Glitch",
    meaning: "A short disturbance in one detector, of earthly origin. Two that coincide by chance can pass for a wave.",
  },
  blind: {
    name: "blind",
    title: "Blind run",
    meaning: "Its zero lag stays hidden until you open it, so that no choice is made with the answer in sight.",
    spelling: /[Bb]lind/,
  },
  chunk: {
    name: "chunk",
    title: "Chunk",
    meaning: "Up to 96 s of data, searched as one piece. A run stops, resumes and is split by chunks.",
    spelling: /[Cc]hunks?/,
  },
  periastron: {
    name: "periastron",
    title: "Periastron",
    meaning:
      "The closest approach of the two black holes. As a distance it is in units of GM/c², with M their total mass.",
    spelling: /[Pp]eriastron/,
  },
  eob: {
    name: "EOB",
    title: "EOB, the effective-one-body waveform",
    meaning:
      "A model of the fly-by that holds for fast, close passages, down to a periastron of about 5 GM/c². It has no spins.",
    spelling: /EOB/,
  },
  pn: {
    name: "1.5PN",
    title: "1.5PN, the post-Newtonian waveform",
    meaning: "A model of the fly-by as a series in its speed. It has spins, but is too quiet above about 0.35 c.",
    spelling: /1\.5PN/,
  },
  match: {
    name: "match",
    title: "Match",
    meaning: "The overlap of two whitened waveforms at their best time and phase. 1 is the same shape.",
  },
  whitened: {
    name: "whitened",
    title: "Whitened strain",
    meaning:
      "Strain divided by the noise's spectrum, so that every frequency has equal noise, of standard deviation 1.",
    spelling: /[Ww]hitened/,
  },
  energy: {
    name: "energy",
    title: "Normalised energy",
    meaning: "Power at one time and frequency, over that frequency's median. Noise alone seldom passes 15 in a second.",
    spelling: /[Nn]ormalised energy/,
  },
} as const satisfies Record<string, Entry>;

export type TermKey = keyof typeof GLOSSARY;

const SPELLED = (Object.entries(GLOSSARY) as [TermKey, Entry][]).filter(([, { spelling }]) => spelling);
const GROUPS = SPELLED.map(([key, { spelling }]) => `(?<${key}>${spelling!.source})`);
// A term is a whole word, though it may follow a figure, as in 3σ.
const ANY_TERM = new RegExp(`(?<![\\p{L}_/\\\\.-])(?:${GROUPS.join("|")})(?![\\p{L}\\p{N}_/\\\\])`, "gu");

export type TextPart = { text: string; at: number; term?: TermKey };

/** `text` in parts, with the first mention of each term as a part of its own. */
export function findTerms(text: string): TextPart[] {
  const parts: TextPart[] = [];
  let at = 0;
  for (const { 0: word, index, groups } of text.matchAll(ANY_TERM)) {
    const [term] = SPELLED.find(([key]) => groups![key] !== undefined)!;
    if (parts.some((part) => part.term === term)) continue;
    if (index > at) parts.push({ text: text.slice(at, index), at });
    parts.push({ text: word, at: index, term });
    at = index + word.length;
  }
  return at < text.length ? [...parts, { text: text.slice(at), at }] : parts;
}

/** The terms of a text explained, for the `title` of a control that can hold no `Term`. */
export function meaningsIn(text: string): string | undefined {
  const entries = findTerms(text).flatMap(({ term }) => (term ? GLOSSARY[term] : []));
  return entries.map(({ title, meaning }) => `${title}: ${meaning}`).join("\n") || undefined;
}
