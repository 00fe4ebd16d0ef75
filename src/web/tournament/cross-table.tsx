import type { VNode } from "preact";
import type { CrossTable as Table } from "../../tournament/report-types.ts";
import { cssColor } from "../board/palette.ts";
import { Card } from "../ui/parts.tsx";

type Cell = NonNullable<Table["cells"][number][number]>;

/** Blue for ahead and orange for behind: red and green would look the same to many. */
function tint({ wins, draws, losses }: Cell): string {
  const lead = (wins - losses) / (wins + draws + losses);
  return `color-mix(in srgb, ${cssColor(lead > 0 ? 0 : 1)} ${Math.round(Math.abs(lead) * 42)}%, var(--hover))`;
}

export function CrossTable(props: { table: Table; pool: number; showMatches(bots: string[]): void }): VNode {
  const { names, cells } = props.table;
  const cut = props.pool > names.length ? `, for the first ${names.length}` : "";
  return (
    <Card
      title="Cross-table"
      actions={<small class="muted">Won–drawn–lost by the row's bot{cut}. Choose a cell for its matches</small>}
    >
      <div class="scroll cross-table">
        <table>
          <thead>
            <tr>
              <td />
              {names.map((name) => (
                <th key={name} scope="col" class="clip" title={name}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {names.map((name, row) => (
              <tr key={name}>
                <th scope="row" class="clip" title={name}>
                  {name}
                </th>
                {names.map((other, column) => {
                  const cell = cells[row]?.[column];
                  return (
                    <td key={other}>
                      {cell && (
                        <button
                          type="button"
                          style={{ background: tint(cell) }}
                          aria-label={`${name} against ${other}: ${cell.wins} won, ${cell.draws} drawn, ${cell.losses} lost`}
                          onClick={() => props.showMatches([name, other])}
                        >
                          {cell.wins}–{cell.draws}–{cell.losses}
                        </button>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
