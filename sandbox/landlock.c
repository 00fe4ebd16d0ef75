// Landlock: which paths a program may use. The constants are spelt out so that old kernel headers will do.
#include "launcher.h"

enum { CREATE_RULESET = 444, ADD_RULE, RESTRICT_SELF };
enum {
  EXECUTE = 1 << 0,
  WRITE_FILE = 1 << 1,
  READ_FILE = 1 << 2,
  READ_FOLDER = 1 << 3,
  MAKE_DEVICE = 1 << 6 | 1 << 11,
  RIGHTS_OF_ABI_1 = (1 << 13) - 1,
  REFER = 1 << 13,
  TRUNCATE = 1 << 14,
  FILE_RIGHTS = EXECUTE | WRITE_FILE | READ_FILE | TRUNCATE,
};
enum { BIND_AND_CONNECT_TCP = 3, SCOPE_SOCKETS_AND_SIGNALS = 3, ASK_VERSION = 1, PATH_BENEATH = 1 };

// What runtimes read about themselves. The rest of /proc/self tells of the host's mounts and connections.
static const char *const OWN_PROC_FILES[] = {"/proc/self/maps", "/proc/self/stat", "/proc/self/statm",
                                             "/proc/self/status"};

int landlock_abi(void) {
  long abi = syscall(CREATE_RULESET, NULL, 0, ASK_VERSION);
  const char *older = getenv("SKY_LANDLOCK_ABI"); // for tests of older kernels; Sky passes no environment
  if (older && atol(older) < abi) abi = atol(older);
  return abi < 0 ? 0 : abi;
}

static uint64_t known_rights(void) {
  return RIGHTS_OF_ABI_1 | (machine.landlock_abi >= 2 ? REFER : 0) | (machine.landlock_abi >= 3 ? TRUNCATE : 0);
}

static void allow(int ruleset, const char *path, uint64_t rights) {
  struct __attribute__((packed)) {
    uint64_t rights;
    int32_t file;
  } rule = {rights & known_rights(), open(path, O_PATH | O_CLOEXEC)};
  if (rule.file < 0) return;
  if (syscall(ADD_RULE, ruleset, PATH_BENEATH, &rule, 0) < 0) {
    rule.rights &= FILE_RIGHTS;
    must(syscall(ADD_RULE, ruleset, PATH_BENEATH, &rule, 0), path);
  }
  close(rule.file);
}

static void allow_each(int ruleset, const struct strings *paths, uint64_t rights) {
  for (size_t i = 0; i < paths->count; i++) allow(ruleset, paths->items[i], rights);
}

static void allow_fifo(int ruleset, const char *name, uint64_t rights) {
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s", request.folder, name);
  allow(ruleset, path, rights);
}

void apply_landlock(void) {
  uint64_t handled[3] = {
      known_rights(),
      machine.landlock_abi >= 4 && !(has_network() && machine.namespaces) ? BIND_AND_CONNECT_TCP : 0,
      machine.landlock_abi >= LANDLOCK_ABI_WITH_SCOPES ? SCOPE_SOCKETS_AND_SIGNALS : 0,
  };
  int ruleset = must(syscall(CREATE_RULESET, handled, sizeof handled, 0), "creating Landlock rules");
  if (machine.namespaces) {
    allow(ruleset, "/", EXECUTE | READ_FILE | READ_FOLDER); // this root holds only what may be read
  } else {
    allow_each(ruleset, &request.readable, EXECUTE | READ_FILE | READ_FOLDER);
    allow_each(ruleset, &request.listable, READ_FOLDER);
    allow_each(ruleset, &request.devices, READ_FILE);
    for (size_t i = 0; i < COUNT(OWN_PROC_FILES); i++) allow(ruleset, OWN_PROC_FILES[i], READ_FILE);
  }
  allow(ruleset, "/dev/null", WRITE_FILE | TRUNCATE);
  allow(ruleset, request.scratch, ~(uint64_t)MAKE_DEVICE);
  if (machine.namespaces) allow(ruleset, "/dev/shm", ~(uint64_t)MAKE_DEVICE);
  if (request.view) allow(ruleset, request.view, ~(uint64_t)MAKE_DEVICE);
  if (request.writable) allow(ruleset, request.writable, ~(uint64_t)MAKE_DEVICE);
  if (request.fifos) {
    allow_fifo(ruleset, "in", FILE_RIGHTS);
    allow_fifo(ruleset, "out", FILE_RIGHTS);
  }
  must(syscall(RESTRICT_SELF, ruleset, 0), "applying Landlock rules");
  close(ruleset);
}
