// Lets a process's stack grow as far as the memory limit. A larger RLIMIT_STACK would do that too, but glibc would then
// give each thread a stack of that size. So the keeper widens the stack when glibc asks for the limit, at its start.
#include "caller.h"

#define START_OF_STACK_FIELD 28

static unsigned long long start_of_stack(pid_t tid) {
  char text[1024];
  const char *field = read_text(text, sizeof text, "/proc/%d/stat", tid) ? strrchr(text, ')') : NULL;
  for (int number = 2; field && number < START_OF_STACK_FIELD; number++) field = strchr(field + 1, ' ');
  return field ? strtoull(field, NULL, 10) : 0;
}

// A read below a stack widens it, within the reader's limit. Pages take up memory only once the program writes them.
void grow_stack(void) {
  struct rlimit own;
  if (getrlimit(RLIMIT_STACK, &own) == 0) setrlimit(RLIMIT_STACK, &(struct rlimit){own.rlim_max, own.rlim_max});
  char path[32], byte;
  snprintf(path, sizeof path, "/proc/%d/mem", call.caller);
  long long start = start_of_stack(call.caller);
  int memory = open(path, O_RDONLY | O_CLOEXEC);
  if (memory < 0) return;
  if (is_caller_waiting())
    for (long long size = request.memory; size > USUAL_STACK && pread(memory, &byte, 1, start - size) < 1;) size /= 2;
  close(memory);
}
