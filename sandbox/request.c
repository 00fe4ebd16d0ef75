// A message from Sky is its size in four bytes, then `key=value` fields that each end in a zero byte.
#include "launcher.h"

static const struct {
  const char *key;
  struct strings *list;
  char **text;
  long long *number;
  bool *flag;
} FIELDS[] = {
    {"arg", .list = &request.argv},
    {"env", .list = &request.env},
    {"readable", .list = &request.readable},
    {"listable", .list = &request.listable},
    {"device", .list = &request.devices},
    {"link", .list = &request.links},
    {"serve", .list = &request.served_ports},
    {"call", .list = &request.called_ports},
    {"cwd", .text = &request.cwd},
    {"folder", .text = &request.folder},
    {"scratch", .text = &request.scratch},
    {"writable", .text = &request.writable},
    {"own", .text = &request.own},
    {"view", .text = &request.view},
    {"keep", .text = &request.keep},
    {"endpoint", .text = &request.endpoint},
    {"memory", .number = &request.memory},
    {"scratchBytes", .number = &request.scratch_bytes},
    {"writableBytes", .number = &request.writable_bytes},
    {"processes", .number = &request.processes},
    {"threads", .number = &request.threads},
    {"stdio", .flag = &request.stdio},
    {"fifos", .flag = &request.fifos},
    {"outlivesFirst", .flag = &request.outlives_first},
    {"guardMemory", .flag = &request.guard_memory},
};

static bool read_exactly(void *into, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t length = read(STDIN_FILENO, (char *)into + done, size - done);
    if (length <= 0) return false;
    done += length;
  }
  return true;
}

// NULL once Sky is gone.
char *read_message(size_t *size) {
  uint32_t length;
  if (!read_exactly(&length, sizeof length)) return NULL;
  char *message = calloc(1, (size_t)length + 1);
  *size = length;
  if (message && read_exactly(message, length)) return message;
  free(message);
  return NULL;
}

static void append(struct strings *list, char *item) {
  if (list->count % 64 == 0) list->items = realloc(list->items, (list->count + 65) * sizeof *list->items);
  if (!list->items) fail("reading a request");
  list->items[list->count++] = item;
  list->items[list->count] = NULL;
}

// `request` points into the message afterwards.
void parse_request(char *message, size_t size) {
  for (char *key = message, *value; key < message + size && (value = strchr(key, '='));) {
    *value++ = 0;
    if (!strcmp(key, "launch")) request.id = atol(value);
    for (size_t i = 0; i < COUNT(FIELDS); i++) {
      if (strcmp(key, FIELDS[i].key)) continue;
      if (FIELDS[i].list) append(FIELDS[i].list, value);
      if (FIELDS[i].text) *FIELDS[i].text = value;
      if (FIELDS[i].number) *FIELDS[i].number = atoll(value);
      if (FIELDS[i].flag) *FIELDS[i].flag = !strcmp(value, "true");
      break;
    }
    key = value + strlen(value) + 1;
  }
}

void free_request(void) {
  for (size_t i = 0; i < COUNT(FIELDS); i++)
    if (FIELDS[i].list) free(FIELDS[i].list->items);
  request = (struct request){0};
}

bool has_network(void) { return request.served_ports.count + request.called_ports.count > 0; }
