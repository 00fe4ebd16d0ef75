// Without namespaces a program has no /dev/shm, where glibc keeps the semaphores and the shared memory of processes.
// The keeper stands in for that folder with memory files. Any other path goes ahead, for Landlock to judge.
#include "caller.h"

#define MAX_NAMES 256
#define FOLDER "/dev/shm/"

static struct name {
  char path[sizeof FOLDER + NAME_MAX];
  int file;
} names[MAX_NAMES];
static int name_count;

static bool read_name(struct name *name, uint64_t address) {
  size_t length = read_caller(name->path, address, sizeof name->path);
  return memchr(name->path, 0, length) && !strncmp(name->path, FOLDER, strlen(FOLDER));
}

static struct name *find_name(const struct name *wanted) {
  for (int i = 0; i < name_count; i++)
    if (!strcmp(names[i].path, wanted->path)) return &names[i];
  return NULL;
}

long open_shared_memory(uint64_t address, int flags) {
  struct name wanted;
  if (!read_name(&wanted, address)) return GO_AHEAD;
  struct name *known = find_name(&wanted);
  if (known && flags & O_CREAT && flags & O_EXCL) return -EEXIST;
  if (!known) {
    if (!(flags & O_CREAT)) return -ENOENT;
    if (name_count == MAX_NAMES || (wanted.file = create_memory_file(0)) < 0) return -ENOSPC;
    *(known = &names[name_count++]) = wanted;
  }
  return hand_over(known->file, -1, flags & O_CLOEXEC);
}

long link_shared_memory(uint64_t old_address, uint64_t new_address) {
  struct name old, new;
  if (!read_name(&old, old_address) || !read_name(&new, new_address)) return GO_AHEAD;
  struct name *known = find_name(&old);
  if (!known) return -ENOENT;
  if (find_name(&new)) return -EEXIST;
  if (name_count == MAX_NAMES) return -ENOSPC;
  new.file = known->file;
  names[name_count++] = new;
  return 0;
}

long unlink_shared_memory(uint64_t address) {
  struct name wanted;
  if (!read_name(&wanted, address)) return GO_AHEAD;
  struct name *known = find_name(&wanted);
  if (!known) return -ENOENT;
  *known = names[--name_count];
  return 0;
}
