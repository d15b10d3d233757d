import type { TemplateBank } from "./bank-types.ts";

export const MINIMAL_MATCH = 0.97;

export function describeBank({ templates, coverage: { share, error, meanMatch, draws } }: TemplateBank): string {
  const [percent, spread] = [share, error].map((value) => Math.round(100 * value));
  const subject = templates.length === 1 ? "1 template matches" : `${templates.length} templates match`;
  return `${subject} ${percent} ± ${spread}% of the population to ${MINIMAL_MATCH} (${draws} other draws; mean match ${meanMatch.toFixed(3)})`;
}
