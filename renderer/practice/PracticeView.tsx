import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { BookOpen, RotateCcw } from "lucide-react";
import { useEffect, useMemo, useState } from "react";
import { VERDICTS, type Verdict, verdictOf } from "../../core/classifier/label-classes.ts";
import { labelTitle } from "../../core/review/label-titles.ts";
import { strainChecks } from "../../core/review/strain-checks.ts";
import { queryClient } from "../common/api/client.ts";
import { Button } from "../common/controls/controls.tsx";
import { Figures, Muted, Panel, Split, View } from "../common/controls/layout.tsx";
import { Loaded } from "../common/controls/states.tsx";
import { formatFixed, formatLag } from "../common/format.ts";
import { useKeys } from "../common/keys.ts";
import { useTypeAhead } from "../common/type-ahead.ts";
import { type ExampleScene, practiceQuery, snrsInWords } from "../guide/examples.ts";
import { Marks, openGuide } from "../guide/FieldGuide.tsx";
import { EvidencePanel } from "../review/evidence/EvidencePanel.tsx";
import { Checks } from "../review/verdict/Checks.tsx";
import { VerdictButtons } from "../review/verdict/VerdictButtons.tsx";
import styles from "./Practice.module.css";
import { type Answer, addAnswer, scoreInWords, startOver, usePractice } from "./score.ts";

function Findings({ scene }: { scene: ExampleScene }) {
  const checks = useMemo(() => strainChecks(scene.strains, scene.gps), [scene]);
  const pairs = Object.entries(scene.correlations).map(
    ([detector, { r = null, lagSeconds }]) =>
      [`r(L1, ${detector})`, `${formatFixed(r, 3)} at ${formatLag(lagSeconds)}`] as const,
  );
  return (
    <>
      <Figures items={pairs} />
      <Checks checks={checks} />
    </>
  );
}

function Truth({ scene, answer: { truth, given } }: { scene: ExampleScene; answer: Answer }) {
  const [tone, outcome] =
    given === "unsure" ? ["warning", "Passed"] : given === truth ? ["good", "Right"] : ["danger", "Wrong"];
  const isPair = truth === "glitch" && Object.keys(scene.snrs).length > 1;
  return (
    <>
      <p className={styles.outcome}>
        <b style={{ color: `var(--${tone})` }}>{outcome}:</b> {labelTitle(scene.label)}
      </p>
      <p>
        {isPair && "Two unrelated glitches, further apart than a wave can be. "}
        {snrsInWords(scene)}
      </p>
      <Marks of={scene.label} />
    </>
  );
}

function Score({ answers }: { answers: readonly Answer[] }) {
  const truths = VERDICTS.filter((verdict) => verdict !== "unsure");
  return (
    <Panel title="Your answers" padded actions={<b>{scoreInWords(answers)}</b>}>
      <Figures
        items={truths.map((own) => [labelTitle(own), scoreInWords(answers.filter(({ truth }) => truth === own))])}
      />
    </Panel>
  );
}

function Round({ firstSeed, answers }: ReturnType<typeof usePractice>) {
  const [index, setIndex] = useState(answers.length);
  const query = useQuery({ ...practiceQuery(firstSeed + index), placeholderData: keepPreviousData });
  const scene = query.isPlaceholderData ? undefined : query.data;
  const answer = answers[index];
  useEffect(
    () => void (scene && queryClient.prefetchQuery(practiceQuery(firstSeed + index + 1))),
    [scene, firstSeed, index],
  );

  const judge = (given: Verdict) => scene && !answer && addAnswer({ truth: verdictOf(scene.label), given });
  const next = () => answer && setIndex(index + 1);
  useTypeAhead(!scene && query.fetchStatus === "fetching", ({ key }) => /^[a-z]$/i.test(key));
  useKeys({
    ...Object.fromEntries(VERDICTS.map((verdict) => [verdict[0], () => judge(verdict)])),
    ...Object.fromEntries(["Enter", " ", "j", "ArrowDown", "ArrowRight"].map((key) => [key, next])),
  });

  return (
    <Split columns="minmax(0, 1fr) clamp(300px, 22vw, 380px)">
      {query.data ? (
        <EvidencePanel scene={query.data} isStale={!scene} />
      ) : (
        <Panel title="Evidence">
          <Loaded query={query}>{() => null}</Loaded>
        </Panel>
      )}
      <Split rows="minmax(0, 1fr) auto">
        <Panel title={`Candidate ${index + 1}`} padded>
          <div className={styles.truth} role="status">
            {scene && answer ? (
              <Truth scene={scene} answer={answer} />
            ) : (
              <Muted>What is it? The truth shows once you say.</Muted>
            )}
          </div>
          {scene && !answer && <Findings scene={scene} />}
          <div className={styles.answers}>
            {scene && answer && (
              <Button look="quiet" icon={BookOpen} onClick={() => openGuide(scene.label)}>
                See it in the guide
              </Button>
            )}
            <VerdictButtons
              chosen={answer?.given ?? null}
              isDisabled={() => !scene || Boolean(answer)}
              onChoose={judge}
            >
              <Button look={answer ? "primary" : "plain"} aria-keyshortcuts="j" disabled={!answer} onClick={next}>
                Next<kbd aria-hidden>j</kbd>
              </Button>
            </VerdictButtons>
          </div>
        </Panel>
        <Score answers={answers} />
      </Split>
    </Split>
  );
}

export function PracticeView() {
  const practice = usePractice();
  return (
    <View
      title="Practice"
      summary="Simulated candidates, with Review's keys. Your answers never reach the workspace."
      actions={
        <Button icon={RotateCcw} disabled={practice.answers.length === 0} onClick={startOver}>
          Start over
        </Button>
      }
    >
      <Round key={practice.firstSeed} {...practice} />
    </View>
  );
}
