import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { isInputError } from "../../core/input-error.ts";
import { encounterOfAddress, PAPER_ENCOUNTER, waveformAddress } from "../common/encounter.ts";
import { navigate } from "../common/route.ts";
import { createStore } from "../common/store.ts";
import { type Choice, checkValues, choiceOf, sourceOf, withValues } from "./parameters.ts";
import { solve } from "./solution.ts";

/** Browsers limit how often a page may change its address. */
const ADDRESS_DELAY_MS = 300;

/** Outside the view, so that a visit to another one loses nothing. */
const store = createStore(choiceOf(PAPER_ENCOUNTER));

export const changeValues = (changes: Partial<Choice["values"]>) => store.set(withValues(store.get(), changes));
export const resetValues = () => store.set(choiceOf(PAPER_ENCOUNTER));

/** An address gives the orbit in the paper's symbols, or ends in the speed at infinity and the impact parameter. */
function follow(addressPart?: string): void {
  if (!addressPart) return;
  const choice = choiceOf(encounterOfAddress(addressPart));
  const [, speed, impact] = /(?:^|,)speed=([^,]*),impact=([^,]*)$/.exec(addressPart) ?? [];
  store.set(speed === undefined ? choice : withValues(choice, { speed: Number(speed), impact: Number(impact) }));
}

function addressOf(choice: Choice): string | undefined {
  const { values, held } = choice;
  try {
    if (held !== "speed") return waveformAddress({ ...values, ...sourceOf(choice) });
    checkValues(choice);
    const rest = waveformAddress({ ...values, xi0: PAPER_ENCOUNTER.xi0, e0: PAPER_ENCOUNTER.e0 });
    return `${rest}${rest.includes("=") ? "," : "/"}speed=${values.speed},impact=${values.impact}`;
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
}

/** The chosen values and what comes of them, kept in step with the address. */
export function useChoice(addressPart: string | undefined) {
  // Before the first draw, which must not show another source's figures.
  useState(() => follow(addressPart));
  const choice = store.useValue();
  const solution = useMemo(() => solve(choice), [choice]);
  const address = useMemo(() => addressOf(choice), [choice]);
  const shownAddress = ["#/waveform", addressPart].filter(Boolean).join("/");

  // An address that the view wrote is not read back: it does not say whether speed or impact parameter is held.
  const ownAddress = useRef(shownAddress);
  useLayoutEffect(() => {
    if (shownAddress !== ownAddress.current) follow(addressPart);
    ownAddress.current = shownAddress;
  }, [shownAddress, addressPart]);
  useEffect(() => {
    if (!address || address === shownAddress) return;
    const timer = setTimeout(() => {
      if (!location.hash.startsWith("#/waveform")) return;
      ownAddress.current = address;
      navigate(address, { replace: true });
    }, ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [address, shownAddress]);
  return { choice, solution };
}
