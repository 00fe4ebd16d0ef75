import type { Extension } from "../app/extension.ts";
import { TournamentPage } from "../tournament/tournament-page.tsx";
import { AdminPage } from "./admin/admin-page.tsx";
import { BotPage } from "./bot-page.tsx";
import { ArenaProvider } from "./context.tsx";
import { FinalPage } from "./final/final-page.tsx";
import { Frame } from "./frame.tsx";
import { HomePage } from "./home-page.tsx";
import { LeaderboardPage } from "./leaderboard-page.tsx";
import { MatchesPage } from "./matches-page.tsx";
import { Navigation } from "./navigation.tsx";
import { PlayPage } from "./play-page.tsx";
import { ProfilePage } from "./profile-page.tsx";
import { RulesPage } from "./rules-page.tsx";
import { SignedIn, SignInPage } from "./sign-in-page.tsx";
import { TablePage } from "./table-page.tsx";
import { WatchPage } from "./watch-page.tsx";
import { SubmitPage } from "./workbench/submit-page.tsx";
import "./styles/arena.css";
import "./styles/admin.css";
import "./styles/ceremony.css";
import "./styles/final.css";
import "./styles/home.css";
import "./styles/ladder.css";
import "./styles/prose.css";
import "./styles/workbench.css";

const arena: Extension = {
  Provider: ArenaProvider,
  Navigation,
  Frame,
  routes: [
    { path: "/", page: () => <HomePage /> },
    { path: "/leaderboard", page: () => <LeaderboardPage /> },
    { path: "/watch", page: () => <WatchPage /> },
    { path: "/matches", page: () => <MatchesPage /> },
    { path: "/rules", page: () => <RulesPage /> },
    { path: "/tournaments/:id", page: ({ id = "" }) => <FinalPage id={id} /> },
    { path: "/tournaments/:id/details", page: ({ id = "" }) => <TournamentPage id={id} /> },
    { path: "/bots/:id", page: ({ id = "" }) => <BotPage id={id} /> },
    { path: "/teams/:name", page: ({ name = "" }) => <ProfilePage name={name} /> },
    { path: "/login", page: () => <SignInPage way="login" /> },
    { path: "/register", page: () => <SignInPage way="register" /> },
    { path: "/setup", page: () => <SignInPage way="setup" /> },
    { path: "/submit", page: () => <SignedIn to="submit a bot">{(user) => <SubmitPage user={user} />}</SignedIn> },
    { path: "/play", page: () => <SignedIn to="play">{(user) => <PlayPage user={user} />}</SignedIn> },
    {
      path: "/sessions/:id",
      page: ({ id = "" }) => <SignedIn to="join this game">{() => <TablePage id={id} />}</SignedIn>,
    },
    { path: "/admin", page: () => <SignedIn to="run the contest">{(user) => <AdminPage user={user} />}</SignedIn> },
  ],
};

export default arena;
