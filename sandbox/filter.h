// The terms in which policy.c states the system-call policy, and filter.c compiles it.
#pragma once
#include "launcher.h"
#include <linux/audit.h>
#include <linux/seccomp.h>

#if defined(__x86_64__) && !defined(__ILP32__)
#define NATIVE_ABI AUDIT_ARCH_X86_64
#elif defined(__aarch64__) && defined(__AARCH64EL__)
#define NATIVE_ABI AUDIT_ARCH_AARCH64
#else
#error "Sky's sandbox supports x86-64 and arm64 only"
#endif

#define FIRST_X32_CALL 0x40000000

#define ALLOW SECCOMP_RET_ALLOW
#define ASK_KEEPER SECCOMP_RET_USER_NOTIF // answered in calls.c
#define FAIL(error) (SECCOMP_RET_ERRNO | (error))
#define PRETEND FAIL(0)

// A test of one half of an argument. The kernel ignores the high half of an `int`, so most look at the low half.
struct test {
  enum { NO_TEST, EQUAL, ANY_BIT, NOT_BELOW } kind;
  unsigned word;
  uint32_t mask, value;
};
#define MASKED(argument, mask, value) ((struct test){EQUAL, 2 * (argument), (mask), (value)})
#define IS(argument, value) MASKED(argument, ~0U, value)
#define HAS(argument, bits) ((struct test){ANY_BIT, 2 * (argument), ~0U, (bits)})
#define AT_LEAST(argument, value) ((struct test){NOT_BELOW, 2 * (argument), ~0U, (value)})
#define HUGE(argument) ((struct test){ANY_BIT, 2 * (argument) + 1, ~0U, ~0U})

// Of a call's rules, the first whose tests all pass decides. Where none does, the call fails with ENOSYS.
struct rule {
  int call;
  uint32_t action;
  struct test tests[2];
};
void add_rule(struct rule rule);
#define RULE(name, ...) add_rule((struct rule){.call = SYS_##name, .action = __VA_ARGS__})
#define WHEN(...) .tests = {__VA_ARGS__}

void state_policy(void);
