import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { TuneInfo } from "../../viewer/api.ts";
import { useApi } from "../app/request.ts";
import { matchPath } from "../app/router.tsx";
import { formatCount, formatMoment, formatNumber } from "../ui/format.ts";
import { type Guide, LineChart, type Series } from "../ui/line-chart.tsx";
import { Badge, Card, PageHeader } from "../ui/parts.tsx";
import { Await, Notice } from "../ui/states.tsx";

const REFRESH_MS: number = 1000;
/** A tuned value may be of any size, so it is not cut to two decimals. */
const VALUE: Intl.NumberFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 7 });

const formatValue = (value: number): string => VALUE.format(value || 0).replace("-", "−");

function Header({ info }: { info: TuneInfo }): VNode {
  const { game, bot, parameters, matches, scheduled, complete, running, started, seed } = info;
  const facts = [
    game,
    formatCount(parameters.length, "value"),
    formatCount(matches, "match", "matches"),
    formatMoment(started),
    `seed\u00a0${seed}`,
  ];
  const state = running ? <Badge tone="live">Live</Badge> : <Badge tone="warn">Unfinished</Badge>;
  return (
    <PageHeader title={`Tuning ${bot}`} badge={!complete && state} subtitle={facts.join(" · ")}>
      {!complete && (
        <label class="progress">
          <progress value={matches} max={scheduled} />
          {formatNumber(matches)} of {formatNumber(scheduled)}
        </label>
      )}
    </PageHeader>
  );
}

function ValuePath({ info, index }: { info: TuneInfo; index: number }): VNode {
  const { name, start, min, max, step } = info.parameters[index] as TuneInfo["parameters"][number];
  const { series, guides } = useMemo((): { series: Series[]; guides: Guide[] } => {
    const points = info.path.map(({ matches, values }): [number, number] => [matches, values[index] as number]);
    return {
      series: [{ name, color: "var(--accent)", points }],
      guides: [{ y: start, label: "", color: "var(--muted)" }],
    };
  }, [info]);
  return (
    <Card title={name} actions={<strong>{formatValue(info.params[name] as number)}</strong>}>
      <LineChart label={`${name} by matches played`} series={series} guides={guides} formatY={formatValue} />
      <small class="muted">
        By matches played. From {formatValue(start)} (dashed), between {formatValue(min)} and {formatValue(max)}, with a
        step of {formatValue(step)}
      </small>
    </Card>
  );
}

function Report({ info }: { info: TuneInfo }): VNode {
  const { warnings, faults, failed, parameters, bot } = info;
  return (
    <>
      <Header info={info} />
      {warnings.map((warning) => (
        <Notice key={warning}>{warning}</Notice>
      ))}
      {faults.matches > 0 && (
        <Notice>
          {bot} had faults in {formatCount(faults.matches, "match", "matches")}.{" "}
          {faults.example && <a href={matchPath(faults.example)}>See one</a>}
        </Notice>
      )}
      {failed.count > 0 && (
        <Notice tone="bad">
          {formatCount(failed.count, "match", "matches")} could not be finished. {failed.error}
        </Notice>
      )}
      <div class="value-paths">
        {parameters.map(({ name }, index) => (
          <ValuePath key={name} info={info} index={index} />
        ))}
      </div>
    </>
  );
}

/** A tuning run, kept up to date until it is complete. */
export function TunePage({ id }: { id: string }): VNode {
  const url = `/api/tunes/${encodeURIComponent(id)}`;
  const loaded = useApi<TuneInfo>(url, (info) => (info?.complete ? undefined : REFRESH_MS));
  return <Await loaded={loaded}>{(info) => <Report info={info} />}</Await>;
}
