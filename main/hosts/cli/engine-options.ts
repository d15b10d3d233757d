import { type Command, Option } from "commander";
import type { EngineOption } from "../../../core/search/engine.ts";
import { ENGINES, type EngineName, engineOf } from "../../../core/search/engines.ts";
import { defaultSettings, optionValue, type SearchSettings, withOption } from "../../../core/search/settings.ts";
import { numberFrom, range } from "./arguments.ts";

const attributeOf = ({ flag }: EngineOption) => new Option(flag).attributeName();

export function withEngineOptions(command: Command): Command {
  for (const { name, options } of ENGINES) {
    for (const option of options) {
      const value = optionValue(defaultSettings(name), option);
      const flag = new Option(option.flag, option.help);
      if (option.kind === "range") flag.argParser(range).default(value, String(value));
      else
        flag
          .argParser(numberFrom(option.least, option.most ?? Number.MAX_SAFE_INTEGER))
          .default(value, option.defaultText);
      command.addOption(flag);
    }
  }
  return command;
}

/** Another engine's flags are refused, so that none is taken to have had an effect. */
export function engineSettingsOf(command: Command, name: EngineName): SearchSettings {
  const engine = engineOf(name);
  const refuse = (flag: string) => command.error(`error: ${flag.split(" ")[0]} does not go with --engine ${name}`);
  for (const option of ENGINES.flatMap(({ options }) => options)) {
    if (!engine.options.includes(option) && command.getOptionValueSource(attributeOf(option)) === "cli")
      refuse(option.flag);
  }
  if (!engine.hasWindows && command.getOptionValue("windows")) refuse("--windows");
  return engine.options.reduce((settings, option) => {
    const value = command.getOptionValue(attributeOf(option));
    return value === undefined ? settings : withOption(settings, option, value);
  }, defaultSettings(name));
}
