// Process groups in name only. Sky suspends a program through its one real group, so no process may leave that. But
// `timeout` and others make a group in order to signal it, so such a signal goes to the leader and its descendants.
#include "caller.h"

#define MAX_LEADERS 64

static pid_t leaders[MAX_LEADERS]; // the latest ones
static unsigned leader_count;

static bool is_leader(pid_t pid) {
  for (int i = 0; i < MAX_LEADERS; i++)
    if (leaders[i] == pid) return pid > 0;
  return false;
}

// The nearest leader among a process and its ancestors; or 0.
static pid_t leader_of(pid_t pid) {
  for (int steps = 0; steps < MAX_MEMBERS && is_member(pid); steps++, pid = parent_of(pid))
    if (is_leader(pid)) return pid;
  return 0;
}

// For setpgid, where 0 stands for the caller. Returns the leader.
long pretend_new_group(pid_t pid, pid_t group) {
  if (!pid) pid = process_of(call.caller);
  if (!is_member(pid) || pid == getpgid(pid) || (group && group != pid)) return -EPERM;
  if (!is_leader(pid)) leaders[leader_count++ % MAX_LEADERS] = pid;
  return pid;
}

// False if kill's `target` means no such group.
bool signal_pretended_group(pid_t target, int signal) {
  pid_t leader = target == 0 ? leader_of(process_of(call.caller)) : (pid_t)(0U - target);
  if (!is_leader(leader) || !is_member(leader) || !is_caller_waiting()) return false;
  pid_t chosen[MAX_MEMBERS];
  int count = 0;
  find_members();
  for (uint32_t i = 0; i < stats->member_count; i++)
    if (leader_of(stats->members[i]) == leader) chosen[count++] = stats->members[i];
  while (count > 0) kill(chosen[--count], signal);
  return true;
}
