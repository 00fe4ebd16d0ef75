import * as z from "zod";
import { account, type IssuedPassword, issuedPassword, userEntry } from "../api.ts";
import { hashPassword, issuePassword } from "../secrets.ts";
import { password } from "./account-routes.ts";
import { describeAccount } from "./caller.ts";
import type { RouteContext } from "./router.ts";

const rights = z.strictObject({
  admin: z.boolean().optional(),
  slots: z.int().min(0).max(1000).nullable().optional().describe("Null means the value in the configuration"),
});

export function adminUserRoutes({ route, arena, contest }: RouteContext): void {
  const { users, database } = contest.store;
  const access = "admin";

  route("GET /api/admin/users", { summary: "Every user", access, answer: z.array(userEntry) }, () =>
    users.list().map((user) => ({ ...describeAccount(contest, user), bots: user.bots })),
  );

  route(
    "POST /api/admin/users",
    {
      summary: "Add a user, with a new password that is shown only once",
      access,
      body: rights.extend({ name: z.string() }),
      answer: issuedPassword,
    },
    async ({ body }): Promise<IssuedPassword> => {
      const issued = await issuePassword();
      return { name: users.add(body.name, issued.hash, body).name, password: issued.password };
    },
  );

  route("GET /api/admin/users/:name", { summary: "A user", access, answer: account }, ({ params }) =>
    describeAccount(contest, users.get(params.name)),
  );

  route(
    "PUT /api/admin/users/:name",
    {
      summary: "Create a user, or replace an existing user's password and permissions",
      access,
      body: rights.extend({ password }),
    },
    async ({ params, body }) => {
      const hash = await hashPassword(body.password);
      database.transaction(() => {
        const user = users.find(params.name) ?? users.add(params.name, hash);
        users.setRights(user, { admin: body.admin ?? false, slots: body.slots ?? null });
        users.setPassword(user, hash);
      });
    },
  );

  route(
    "PATCH /api/admin/users/:name",
    { summary: "Change a user's permissions", access, body: rights },
    ({ params, body }) => users.setRights(users.get(params.name), body),
  );

  route(
    "POST /api/admin/users/:name/password",
    { summary: "Give a user a new password, and sign them out everywhere", access, answer: issuedPassword },
    async ({ params }): Promise<IssuedPassword> => {
      const [user, issued] = [users.get(params.name), await issuePassword()];
      users.setPassword(user, issued.hash);
      return { name: user.name, password: issued.password };
    },
  );

  route("DELETE /api/admin/users/:name", { summary: "Delete a user and their bots", access }, ({ params }) =>
    arena.removeUser(users.get(params.name)),
  );
}
