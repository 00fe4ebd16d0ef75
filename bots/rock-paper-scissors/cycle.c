// Shows rock, paper and scissors in turn. It needs nothing but the turn, so it reads no JSON.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const HANDS[] = {"rock", "paper", "scissors"};

int main(void) {
    char *line = NULL;
    size_t room = 0;
    while (getline(&line, &room, stdin) > 0) {
        if (strstr(line, "\"call\":\"init_bot\"")) {
            puts("OK");
        } else if (strstr(line, "\"call\":\"get_move\"")) {
            int turn = atoi(strstr(line, "\"turn\":") + strlen("\"turn\":"));
            printf("{\"turn\":%d,\"move\":\"%s\"}\n", turn, HANDS[(turn - 1) % 3]);
        }
        fflush(stdout);  // Output to a pipe is buffered until it is flushed.
    }
    free(line);
}
