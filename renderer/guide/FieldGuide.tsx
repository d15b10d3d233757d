import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Tabs } from "radix-ui";
import { type KeyboardEvent, useMemo, useState } from "react";
import { verdictOf } from "../../core/classifier/label-classes.ts";
import { EXAMPLE_CLASSES, type ExampleClass } from "../../core/review/example-classes.ts";
import { labelTitle } from "../../core/review/label-titles.ts";
import { USUAL_MOST_ENERGY } from "../../plots/colour-range.ts";
import { energyPanels, loudestSpot } from "../../plots/energy-panels.ts";
import { Checkbox } from "../common/controls/controls.tsx";
import { Dialog, Muted } from "../common/controls/layout.tsx";
import { Loaded } from "../common/controls/states.tsx";
import { useKeys } from "../common/keys.ts";
import { SpectrogramStack } from "../common/plots/SpectrogramStack.tsx";
import { createStore } from "../common/store.ts";
import { GLOSSARY } from "../common/terms/glossary.ts";
import { Explained } from "../common/terms/Term.tsx";
import { bandAbout, fitsBetterInverted } from "../review/evidence/aligned-strain.ts";
import { StrainChart } from "../review/evidence/StrainChart.tsx";
import { GUIDE } from "./entries.ts";
import { type ExampleScene, guideQuery, snrsInWords } from "./examples.ts";
import styles from "./FieldGuide.module.css";

type Page = ExampleClass | "terms";

const guide = createStore({ isOpen: false, page: "signal" as Page });

/** At the page that it was left on, unless one is named. */
export const openGuide = (page = guide.get().page) => guide.set({ isOpen: true, page });
const closeGuide = () => guide.set({ ...guide.get(), isOpen: false });

function closeOnSlash(event: KeyboardEvent): void {
  if (event.key !== "/") return;
  event.preventDefault();
  closeGuide();
}

function Pictures({ scene, isFitted }: { scene: ExampleScene; isFitted: boolean }) {
  const { view, band, invertsH1 } = useMemo(() => {
    const view = { centreGps: scene.gps, spanSeconds: GUIDE[scene.label].spanSeconds, offsetSeconds: 0 };
    const loudest = loudestSpot(energyPanels(scene.strains, view), view);
    const band = bandAbout(loudest.hz);
    return { view, band, invertsH1: fitsBetterInverted(scene, scene.gps + loudest.seconds, band) };
  }, [scene]);
  return (
    <>
      <SpectrogramStack
        strains={scene.strains}
        {...view}
        mostEnergy={isFitted ? undefined : USUAL_MOST_ENERGY}
        timeName={null}
      />
      <StrainChart scene={scene} {...view} band={band} invertsH1={invertsH1} />
    </>
  );
}

export function Marks({ of }: { of: ExampleClass }) {
  return (
    <ul className={styles.marks}>
      {GUIDE[of].marks.map((mark) => (
        <li key={mark}>
          <Explained>{mark}</Explained>
        </li>
      ))}
    </ul>
  );
}

function Entry({ label }: { label: ExampleClass }) {
  const query = useQuery({ ...guideQuery(label), placeholderData: keepPreviousData });
  const verdict = verdictOf(label);
  const [chosen, setChosen] = useState<{ label: ExampleClass; isFitted: boolean }>();
  const isFitted = chosen?.label === label ? chosen.isFitted : !GUIDE[label].isKnownSaturated;
  return (
    <>
      <div className={styles.pictures} aria-busy={query.isPlaceholderData}>
        <Loaded query={query}>{(scene) => <Pictures scene={scene} isFitted={isFitted} />}</Loaded>
      </div>
      <div className={styles.words}>
        <h3>{labelTitle(label)}</h3>
        <p>
          <Explained>{GUIDE[label].what}</Explained>
        </p>
        <h4>What tells it apart</h4>
        <Marks of={label} />
        <p>
          Its label is {labelTitle(verdict)}: <kbd>{verdict[0]!.toUpperCase()}</kbd>
        </p>
        <Checkbox
          label="Fit the colours to it, as Review does"
          checked={isFitted}
          onChange={(own) => setChosen({ label, isFitted: own })}
        />
        {query.data?.label === label && <Muted>Simulated. {snrsInWords(query.data)}</Muted>}
      </div>
    </>
  );
}

function Terms() {
  return (
    <dl className={styles.terms} tabIndex={0}>
      {Object.values(GLOSSARY).map(({ title, meaning }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Over any view, at the key "/". */
export function FieldGuide() {
  const { isOpen, page } = guide.useValue();
  useKeys({ "/": () => openGuide() });
  if (!isOpen) return null;
  return (
    <Dialog
      title="Field guide"
      description="What a trigger can be, in simulated noise like that of 2017. ↑ and ↓ turn the page."
      width={1100}
      onClose={closeGuide}
    >
      <Tabs.Root
        className={styles.guide}
        orientation="vertical"
        value={page}
        onValueChange={(to) => openGuide(to as Page)}
      >
        <Tabs.List aria-label="Pages" onKeyDown={closeOnSlash}>
          {[...EXAMPLE_CLASSES, "terms"].map((name) => (
            <Tabs.Trigger key={name} value={name}>
              {name === "terms" ? "Terms" : labelTitle(name)}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <Tabs.Content className={styles.page} value={page} tabIndex={-1}>
          {page === "terms" ? <Terms /> : <Entry label={page} />}
        </Tabs.Content>
      </Tabs.Root>
    </Dialog>
  );
}
