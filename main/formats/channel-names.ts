const STRAIN = /strain|hoft|hrec|:h_/i;
/** The subsystems of LIGO's and Virgo's other channels: sensors, suspensions, controls, and states. */
const AUXILIARY =
  /(?:^|\/)[A-Z]\d:(?:(?:PEM|SUS|ISI|HPI|SEI|ASC|LSC|IMC|PSL|OMC|TCS|ALS|SQZ|OAF|ODC|DMT|GRD|SYS|FEC|IOP|PCAL|AOS)-|CAL-PCAL|(?:ENV|S[ac]|SDB\d|S[NWPI]EB|LSC|ASC|PSL|TCS|DQ|VAC|INF)_)|STATE_VECTOR|iDQ/;

export const isNamedStrain = (channel: string) => STRAIN.test(channel) && !AUXILIARY.test(channel);
export const isAuxiliary = (channel: string) => AUXILIARY.test(channel);

export function notStrain(channels: readonly string[]): string {
  const what = channels.length === 1 ? `${channels[0]} is an auxiliary channel` : "it holds only auxiliary channels";
  return `${what}, not strain. To search one all the same, name it with --channel.`;
}
