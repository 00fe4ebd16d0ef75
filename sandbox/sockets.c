// Sockets that the keeper connects for the program, so that no address of the program's ever reaches the kernel.
// Without namespaces it makes each TCP socket too, and keeps a copy until the socket is connected or listens.
#include "caller.h"
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>

#define MAX_UNUSED_SOCKETS 64
#define LONGEST_BACKLOG 16
#define LONGEST_CONNECT_US 1000

union address {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
};

static struct tcp_socket {
  int file, family;
  struct stat identity;
  bool is_bound;
} unused_sockets[MAX_UNUSED_SOCKETS]; // oldest first
static int unused_count;

// The program's socket is replaced by one that is connected to its zmq endpoint.
long connect_endpoint(int number, uint64_t address, size_t size) {
  struct sockaddr_un wanted = {0};
  bool is_known = read_caller(&wanted, address, size < sizeof wanted ? size : sizeof wanted - 1) > 0;
  if (number < 0 || (is_known && strcmp(wanted.sun_path, request.endpoint))) return -EACCES;
  int connected = connect_to_sky("zmq");
  if (connected < 0) return -ECONNREFUSED;
  long result = hand_over(connected, number, true);
  close(connected);
  return result < 0 ? result : 0;
}

// A copy that the keeper held on to would keep the connection open after the program had closed it.
static void forget_socket(struct tcp_socket *known) {
  close(known->file);
  memmove(known, known + 1, (unused_sockets + --unused_count - known) * sizeof *known);
}

long create_tcp_socket(int family, int type) {
  struct tcp_socket made = {.file = socket(family, SOCK_STREAM | SOCK_CLOEXEC | (type & SOCK_NONBLOCK), 0), family};
  if (made.file < 0 || fstat(made.file, &made.identity) < 0) return -errno;
  for (int option = SO_SNDBUF; option <= SO_RCVBUF; option++)
    setsockopt(made.file, SOL_SOCKET, option, &(int){SOCKET_BUFFER / 2}, sizeof(int)); // the kernel doubles it
  if (unused_count == MAX_UNUSED_SOCKETS) forget_socket(unused_sockets);
  unused_sockets[unused_count++] = made;
  return hand_over(made.file, -1, type & SOCK_CLOEXEC);
}

static struct tcp_socket *unused_socket(int number) {
  char path[48];
  struct stat identity;
  snprintf(path, sizeof path, "/proc/%d/fd/%d", call.caller, number);
  if (stat(path, &identity) < 0 || !is_caller_waiting()) return NULL;
  for (int i = 0; i < unused_count; i++)
    if (is_same_file(&unused_sockets[i].identity, &identity)) return &unused_sockets[i];
  return NULL;
}

// The port in an address of the caller's that means this machine; or -1.
static int local_port(uint64_t address, size_t size) {
  union address given = {0};
  if (read_caller(&given, address, size < sizeof given ? size : sizeof given) < sizeof given.v4) return -1;
  const struct in6_addr *host = &given.v6.sin6_addr;
  uint32_t v4_host = given.v4.sin_addr.s_addr;
  if (given.any.sa_family == AF_INET6) {
    if (IN6_IS_ADDR_V4MAPPED(host)) memcpy(&v4_host, host->s6_addr + 12, sizeof v4_host);
    else if (IN6_IS_ADDR_LOOPBACK(host) || IN6_IS_ADDR_UNSPECIFIED(host)) v4_host = 0;
    else return -1;
  } else if (given.any.sa_family != AF_INET) return -1;
  return v4_host == 0 || v4_host == htonl(INADDR_LOOPBACK) ? ntohs(given.v4.sin_port) : -1;
}

// Every port is on 127.0.0.1, which an IPv6 socket reaches by a mapped address.
static socklen_t address_for(const struct tcp_socket *known, int port, union address *address) {
  *address = (union address){.v4 = loopback(port)};
  if (known->family == AF_INET) return sizeof address->v4;
  setsockopt(known->file, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
  address->v6 = (struct sockaddr_in6){AF_INET6, htons(port), .sin6_addr.s6_addr = {[10] = 255, 255, 127, 0, 0, 1}};
  return sizeof address->v6;
}

static void on_alarm(int signal) { (void)signal; }

// The program decides whether its socket blocks, and could make the keeper wait for a listener that never accepts.
static long connect_briefly(int file, const struct sockaddr *address, socklen_t size) {
  sigset_t alarms;
  sigemptyset(&alarms);
  sigaddset(&alarms, SIGALRM);
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
  sigprocmask(SIG_UNBLOCK, &alarms, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, LONGEST_CONNECT_US}, {0, LONGEST_CONNECT_US}}, NULL);
  long result = connect(file, address, size) == 0 ? 0 : -errno;
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
  sigprocmask(SIG_BLOCK, &alarms, NULL);
  return result;
}

long connect_tcp_socket(int number, uint64_t address, size_t size) {
  int wanted = local_port(address, size), port = real_port(wanted, true);
  if (!port) port = real_port(wanted, false);
  if (!port) return wanted < 0 ? -ENETUNREACH : -ECONNREFUSED;
  struct tcp_socket *known = unused_socket(number);
  if (!known) return -EISCONN;
  union address real;
  socklen_t real_size = address_for(known, port, &real);
  struct pollfd state = {known->file, POLLOUT, 0};
  if (call.is_retry && poll(&state, 1, 0) == 0) return ASK_AGAIN;
  long result = connect_briefly(known->file, &real.any, real_size);
  if (result == -EINTR) return ASK_AGAIN;
  // A socket that was refused may try again.
  bool has_failed = result != 0 && poll(&state, 1, 0) > 0 && state.revents & (POLLERR | POLLHUP);
  if (!has_failed) forget_socket(known);
  return result;
}

long bind_tcp_socket(int number, uint64_t address, size_t size) {
  int wanted = local_port(address, size), port = real_port(wanted, false), is_v6_only = 0;
  struct tcp_socket *known = unused_socket(number);
  if (!known || known->is_bound) return -EINVAL;
  if (wanted == 0) return 0; // connecting chooses a port just as well
  if (!port) return wanted < 0 ? -EADDRNOTAVAIL : -EACCES;
  // Such a socket would take the port from its IPv4 twin, which is the one that Sky calls.
  getsockopt(known->file, IPPROTO_IPV6, IPV6_V6ONLY, &is_v6_only, &(socklen_t){sizeof is_v6_only});
  if (is_v6_only) return -EADDRNOTAVAIL;
  union address real;
  socklen_t real_size = address_for(known, port, &real);
  setsockopt(known->file, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)); // the relay has reserved the port
  if (bind(known->file, &real.any, real_size) < 0) return -errno;
  known->is_bound = true;
  return 0;
}

// A socket that is not bound would listen on all of the machine's addresses.
long listen_on_tcp_socket(int number, int backlog) {
  struct tcp_socket *known = unused_socket(number);
  if (!known) return 0; // it listens already, and this would only change its backlog
  if (!known->is_bound) return -EACCES;
  if (listen(known->file, backlog < LONGEST_BACKLOG ? backlog : LONGEST_BACKLOG) < 0) return -errno;
  forget_socket(known);
  return 0;
}
