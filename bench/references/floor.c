// The least that a turn can cost: two bots asked over pipes, with no game, clock or replay.
// Usage: floor TURNS BOT ARGUMENT. Prints the seconds taken.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  int to[2][2], from[2][2];
  for (int seat = 0; seat < 2; seat++) {
    if (pipe(to[seat]) || pipe(from[seat])) return 1;
    if (fork() == 0) {
      dup2(to[seat][0], 0);
      dup2(from[seat][1], 1);
      for (int descriptor = 3; descriptor < 16; descriptor++) close(descriptor);
      execv(arguments[2], arguments + 2);
      return 1;
    }
  }
  char line[512];
  double began = now();
  for (int turn = 1, last = atoi(arguments[1]); turn <= last; turn++) {
    for (int seat = 0; seat < 2; seat++) {
      int length = sprintf(line,
                           "{\"call\":\"update_game_state\",\"bot_id\":%d,\"turn\":%d,\"state\":{\"game_stuff\":"
                           "{\"last\":[\"rock\",\"rock\"]},\"scores\":[0,0],\"game_statuses\":[\"playing\",\"playing\"]}}\n"
                           "{\"call\":\"get_move\",\"bot_id\":%d,\"turn\":%d,\"timeout\":1}\n",
                           seat, turn, seat, turn);
      if (write(to[seat][1], line, length) != length) return 1;
    }
    for (int seat = 0; seat < 2; seat++) {
      if (read(from[seat][0], line, sizeof line) <= 0) return 1;
    }
  }
  printf("%f\n", now() - began);
}
