// The program's processes and threads: finding, counting and ending them.
#include "launcher.h"

#define LONGEST_CLONE_MS 20
#define LONGEST_WAIT_FOR_CORE_MS 2000

struct task {
  char state;
  pid_t parent;
  int threads;
};

static pid_t keeper, first_process;
static bool has_forked;

// Tasks that were let into a clone whose child may not be visible yet.
static pid_t cloning[MAX_MEMBERS];
static int cloning_count;

static bool read_task(pid_t tid, struct task *task) {
  char text[512];
  if (!read_text(text, sizeof text, "/proc/%d/task/%d/stat", tid, tid)) return false;
  const char *fields = strrchr(text, ')');
  return fields && sscanf(fields, ") %c %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %d",
                          &task->state, &task->parent, &task->threads) == 3;
}

static DIR *list_threads(pid_t pid) {
  char path[32];
  snprintf(path, sizeof path, "/proc/%d/task", pid);
  return open_listing(AT_FDCWD, path);
}

// A process whose first thread has ended shows its memory and its files only under the other threads.
pid_t live_thread(pid_t pid) {
  struct task task;
  if (!read_task(pid, &task) || task.state != 'Z') return pid;
  pid_t found = pid;
  DIR *threads = list_threads(pid);
  for (struct dirent *entry; (entry = next_entry(threads));)
    if (found == pid) found = atoi(entry->d_name);
  return found;
}

pid_t process_of(pid_t tid) {
  char status[512];
  return read_text(status, sizeof status, "/proc/%d/status", tid) ? number_after(status, "\nTgid:") : tid;
}

pid_t parent_of(pid_t pid) {
  struct task task;
  return read_task(pid, &task) ? task.parent : 0;
}

// Orphans fall to the keeper, so every member descends from it. A parent may end during the walk; then it starts over.
bool is_member(pid_t tid) {
  if (machine.confined) return tid > 0 && getpgid(tid) == first_process; // the filter lets nobody leave the group
  struct task task;
  for (pid_t at = tid, steps = 0; at > 1 && steps < MAX_MEMBERS; steps++) {
    if (!read_task(at, &task)) at = at == tid ? 0 : tid;
    else if (task.parent == keeper) return true;
    else at = task.parent;
  }
  return false;
}

void begin_family(pid_t first) {
  keeper = getpid();
  first_process = stats->members[0] = first;
  stats->member_count = 1;
  stats->has_spawned = has_forked = !machine.confined; // only the filter would tell
}

void find_members(void) {
  static ino_t known_outsiders[4096]; // a process's folder has an inode of its own, even if its id is an old one
  if (!has_forked) return;
  uint32_t count = 0;
  DIR *listing = open_listing(AT_FDCWD, "/proc");
  for (struct dirent *entry; (entry = next_entry(listing));) {
    pid_t pid = atoi(entry->d_name);
    ino_t *outsider = &known_outsiders[pid % COUNT(known_outsiders)];
    if (pid <= 0 || count == MAX_MEMBERS || (!machine.confined && *outsider == entry->d_ino)) continue;
    if (is_member(pid)) stats->members[count++] = pid;
    else if (!machine.confined) *outsider = entry->d_ino;
  }
  stats->member_count = count;
}

static long long room_for(bool is_thread) {
  find_members();
  long long threads = request.threads;
  struct task task;
  for (uint32_t i = 0; i < stats->member_count; i++)
    if (read_task(stats->members[i], &task)) threads -= task.threads;
  long long processes = (request.processes < MAX_MEMBERS ? request.processes : MAX_MEMBERS) - stats->member_count;
  // A process does not count as an extra thread, so that a limit of one thread still lets a script run its commands.
  return is_thread ? threads + stats->member_count - 1 : processes;
}

long long thread_cpu(pid_t tid) {
  char text[96];
  return read_text(text, sizeof text, "/proc/%d/task/%d/schedstat", tid, tid) ? atoll(text) : 0;
}

// Nothing tells when a clone has returned. It has once the task sleeps, or has run for longer than any clone takes.
bool has_clone_returned(pid_t tid, long long cpu_before) {
  struct task task;
  return !read_task(tid, &task) || !strchr("RD", task.state) ||
         thread_cpu(tid) - cpu_before >= LONGEST_CLONE_MS * MILLISECOND;
}

static void await_clone(pid_t tid) {
  long long cpu_before = thread_cpu(tid), began = milliseconds();
  for (struct task task; !has_clone_returned(tid, cpu_before) && !verdict.violation; usleep(500)) {
    if (!read_task(tid, &task)) return;
    if (milliseconds() - began >= (task.state == 'R' ? LONGEST_WAIT_FOR_CORE_MS : LONGEST_CLONE_MS)) return;
    sample_if_due();
  }
}

bool admit_task(pid_t parent, bool is_thread) {
  for (int i = 0; i < cloning_count; i++)
    if (cloning[i] == parent) cloning[i] = cloning[--cloning_count];
  long long room = room_for(is_thread);
  while ((room > 0 && room <= cloning_count) || cloning_count == MAX_MEMBERS) {
    await_clone(cloning[--cloning_count]);
    room = room_for(is_thread);
  }
  if (room <= 0) {
    *(is_thread ? &verdict.refused_thread : &verdict.refused_process) = true;
    return false;
  }
  cloning[cloning_count++] = parent;
  stats->has_spawned = true;
  stats->spawn_count++;
  has_forked |= !is_thread;
  return true;
}

// The kernel forgets how long a thread waited for a core as soon as the thread ends.
void retire_thread(pid_t tid) {
  char text[96];
  if (!read_text(text, sizeof text, "/proc/%d/task/%d/schedstat", tid, tid)) return;
  uint32_t slot = stats->retired_count % RETIRED_SLOTS;
  stats->retired[slot].tid = tid;
  stats->retired[slot].cpu = atoll(text);
  stats->retired[slot].waited = number_after(text, " ");
  __atomic_store_n(&stats->retired_count, stats->retired_count + 1, __ATOMIC_RELEASE);
}

static bool any_member_is_stopped(void) {
  struct task task;
  for (uint32_t i = 0; i < stats->member_count; i++)
    if (read_task(live_thread(stats->members[i]), &task) && task.state == 'T') return true;
  return false;
}

static bool awaits_stop(pid_t pid) {
  char status[4096];
  return read_text(status, sizeof status, "/proc/%d/status", pid) && has_signal(status, "\nShdPnd:", SIGSTOP) &&
         number_after(status, "\nThreads:") > 1;
}

// The kernel gives SIGSTOP to one thread, which then stops the others. One that waits in vfork for a stopped child
// never takes it, and the others would think on.
void complete_suspension(void) {
  for (uint32_t i = 0; stats->member_count > 1 && i < stats->member_count; i++) {
    pid_t pid = stats->members[i];
    if (!awaits_stop(pid) || !any_member_is_stopped()) continue;
    DIR *threads = list_threads(pid);
    for (struct dirent *entry; (entry = next_entry(threads));) syscall(SYS_tgkill, pid, atoi(entry->d_name), SIGSTOP);
    if (!any_member_is_stopped()) kill(pid, SIGCONT); // Sky resumed the program meanwhile
  }
}

void kill_members(void) {
  kill(-first_process, SIGKILL);
  if (machine.confined) return;
  find_members();
  for (uint32_t i = 0; i < stats->member_count; i++) kill(stats->members[i], SIGKILL);
}
