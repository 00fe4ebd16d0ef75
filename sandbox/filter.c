// Compiles the policy into a seccomp program: a binary search for the call's number, then that call's rules.
#include "filter.h"
#include <linux/filter.h>
#include <stddef.h>

#define CALL_NUMBERS 512
#define WAIT_KILLABLY (1UL << 5)

static struct rule rules[512];
static short rule_count, earlier_rule[COUNT(rules)], last_rule[CALL_NUMBERS]; // 0 stands for no rule

// Written from the end backwards, so that every jump's target is known. A place is an index into `code`.
static struct sock_filter code[2048];
static int start = COUNT(code);

void add_rule(struct rule rule) {
  if (++rule_count == COUNT(rules) || rule.call >= CALL_NUMBERS) errno = E2BIG, fail("stating the system-call policy");
  rules[rule_count] = rule;
  earlier_rule[rule_count] = last_rule[rule.call];
  last_rule[rule.call] = rule_count;
}

static int emit(uint16_t operation, uint32_t value) {
  if (start == 0) errno = E2BIG, fail("compiling the system-call filter");
  code[--start] = (struct sock_filter)BPF_STMT(operation, value);
  return start;
}

static int within_reach(int place) { return place - start < 250 ? place : emit(BPF_JMP | BPF_JA, place - start); }

static int emit_branch(uint16_t comparison, uint32_t value, int if_true, int if_false) {
  if_true = within_reach(if_true), if_false = within_reach(if_false);
  emit(BPF_JMP | comparison | BPF_K, value);
  code[start].jt = if_true - start - 1, code[start].jf = if_false - start - 1;
  return start;
}

// Shares a return that is near: the kernel's time to load a filter grows with its length.
static int emit_return(uint32_t action) {
  static int returns[COUNT(code)], count; // the latest place of each action
  int known = 0;
  while (known < count && code[returns[known]].k != action) known++;
  if (known == count) count++;
  else if (returns[known] - start < 200) return returns[known];
  return returns[known] = emit(BPF_RET | BPF_K, action);
}

static int emit_test(struct test test, int if_true, int if_false) {
  if (test.kind == NO_TEST) return if_true;
  emit_branch(test.kind == EQUAL ? BPF_JEQ : test.kind == ANY_BIT ? BPF_JSET : BPF_JGE, test.value, if_true, if_false);
  if (test.mask != ~0U) emit(BPF_ALU | BPF_AND | BPF_K, test.mask);
  return emit(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args) + 4 * test.word);
}

static int emit_rules(int call) {
  int next = emit_return(FAIL(ENOSYS));
  for (int i = last_rule[call]; i; i = earlier_rule[i])
    next = emit_test(rules[i].tests[0], emit_test(rules[i].tests[1], emit_return(rules[i].action), next), next);
  return next;
}

static bool always(int call, uint32_t *action) {
  int rule = last_rule[call];
  *action = rule ? rules[rule].action : FAIL(ENOSYS);
  return !rule || (!earlier_rule[rule] && rules[rule].tests[0].kind == NO_TEST);
}

// `firsts` holds the first call of each run of calls that are treated alike.
static int emit_search(const int *firsts, int count) {
  if (count == 1) return emit_rules(firsts[0]);
  int upper = emit_search(firsts + count / 2, count - count / 2), lower = emit_search(firsts, count / 2);
  return emit_branch(BPF_JGE, firsts[count / 2], upper, lower);
}

void prepare_filter(void) {
  state_policy();
  int firsts[CALL_NUMBERS] = {0}, count = 1;
  for (int call = 1; call < CALL_NUMBERS; call++) {
    uint32_t action, previous;
    if (!always(call, &action) || !always(call - 1, &previous) || action != previous) firsts[count++] = call;
  }
  int search = emit_search(firsts, count), foreign = emit(BPF_RET | BPF_K, ASK_KEEPER);
  emit_branch(BPF_JGE, FIRST_X32_CALL, foreign, search);
  emit_branch(BPF_JEQ, NATIVE_ABI, emit(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)), foreign);
  emit(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, arch));
}

// Returns the descriptor on which the keeper is asked.
int init_syscall_filter(void) {
  struct sock_fprog program = {COUNT(code) - start, code + start};
  unsigned long flags = SECCOMP_FILTER_FLAG_NEW_LISTENER;
  long calls = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags | WAIT_KILLABLY, &program);
  if (calls < 0 && errno == EINVAL) calls = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program);
  return must(calls, "installing the seccomp filter");
}
