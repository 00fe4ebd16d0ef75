import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { SprtState } from "../../ratings/types.ts";
import type { HeadToHead } from "../../tournament/report-types.ts";
import type { TournamentInfo } from "../../viewer/api.ts";
import { formatNumber, formatPercent, formatSigned } from "../ui/format.ts";
import { type Guide, LineChart, type Series } from "../ui/line-chart.tsx";
import { Badge, Card } from "../ui/parts.tsx";

function eloText({ elo, elo_error, elo_at_least, elo_at_most }: HeadToHead): string {
  if (elo !== null && elo_error !== null) return `${formatSigned(elo)} ± ${Math.round(elo_error)}`;
  if (elo_at_least !== null) return `at least ${formatSigned(elo_at_least)}`;
  return elo_at_most === null ? "–" : `at most ${formatSigned(elo_at_most)}`;
}

/** No number of matches makes it certain, so it is never rounded to 0% or 100%. */
function likelihoodText({ los }: HeadToHead): string {
  if (los === null) return "–";
  return los > 0.999 ? "over 99.9%" : los < 0.001 ? "under 0.1%" : formatPercent(los);
}

export function Duel({ duel }: { duel: HeadToHead }): VNode {
  const figures = [
    ["Elo difference, 95%", eloText(duel)],
    ["Likelihood that it is stronger", likelihoodText(duel)],
    ["Won–drawn–lost", [duel.wins, duel.draws, duel.losses].map(formatNumber).join("–")],
    ["Pairs worth 0, ½, 1, 1½, 2", duel.pentanomial.join(" · ")],
  ];
  return (
    <Card title={`${duel.bots[0]} against ${duel.bots[1]}`}>
      <dl class="figures">
        {figures.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

function verdictText({ verdict, elo0, elo1, model }: SprtState, first: string, running: boolean): string {
  const [low, high] = [elo0, elo1].map(formatNumber);
  if (verdict === "H1") return `The lead of ${first} is closer to ${high} than to ${low} ${model} Elo.`;
  if (verdict === "H0") return `The lead of ${first} is closer to ${low} than to ${high} ${model} Elo.`;
  const question = `Is the lead of ${first} closer to ${low} or to ${high} ${model} Elo?`;
  return `${question} ${running ? "The test stops when the line crosses a bound." : "The line has not crossed either bound."}`;
}

export function SequentialTest({ info, sprt }: { info: TournamentInfo; sprt: SprtState }): VNode {
  const { series, guides } = useMemo((): { series: Series[]; guides: Guide[] } => {
    const path = (info.sprt_path ?? []).map(({ pairs, llr }): [number, number] => [pairs, llr]);
    return {
      series: [{ name: "Log-likelihood ratio", color: "var(--accent)", points: path }],
      guides: [
        { y: sprt.upper, label: `H1 above ${formatNumber(sprt.upper)}`, color: "var(--good)" },
        { y: sprt.lower, label: `H0 below ${formatNumber(sprt.lower)}`, color: "var(--bad)" },
      ],
    };
  }, [info]);
  const tone = sprt.verdict === "H1" ? "good" : sprt.verdict === "H0" ? "bad" : "neutral";
  const badge = <Badge tone={tone}>{sprt.verdict ? `${sprt.verdict} accepted` : "No verdict"}</Badge>;
  return (
    <Card title="Sequential test" class="sequential" actions={badge}>
      <p>{verdictText(sprt, info.head_to_head?.bots[0] ?? "the first bot", info.running)}</p>
      <LineChart label="The log-likelihood ratio by pairs played" series={series} guides={guides} />
      <small class="muted">
        Log-likelihood ratio by pairs of matches, now {formatNumber(sprt.llr)}. α = {sprt.alpha}, β = {sprt.beta}.
      </small>
    </Card>
  );
}
