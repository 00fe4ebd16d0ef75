// Carries connections between the program's ports and Unix sockets in its folder, one for each port.
// With namespaces the ports are on its own loopback. Without, each stands for a free port on the machine's.
#include "launcher.h"
#include <net/if.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>

#define STREAM (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)
#define BUFFER_BYTES (64 * 1024)
#define FLUSH_MS 250

static struct listener {
  int socket;
  const char *port;
  int real_port;
  bool is_served; // the program calls Sky, not the other way round
} listeners[2 * MAX_PORTS];

// One end of a connection, with the bytes read from it that the other end has yet to take.
struct end {
  int socket;
  bool finished;
  size_t start, length;
  char *bytes;
};
enum { PROGRAM, SKY };
static struct end connections[MAX_CONNECTIONS][2];
static size_t listener_count, connection_count;

struct sockaddr_in loopback(int port) {
  return (struct sockaddr_in){AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
}

// 0 unless the program was given this port.
int real_port(int port, bool is_served) {
  for (size_t i = 0; i < listener_count; i++)
    if (listeners[i].is_served == is_served && atoi(listeners[i].port) == port) return listeners[i].real_port;
  return 0;
}

static struct sockaddr_un socket_file(const char *name) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%ld/%s", request.id, name);
  return address;
}

// Binds a new socket, and writes the port that it got. It stays bound for the program's life, so that a port of the
// machine's never passes to someone else while the program can still connect to it.
static int take_port(int *port) {
  struct sockaddr_in address = loopback(*port);
  int taken = must(socket(AF_INET, STREAM, 0), "opening a port");
  must(bind(taken, (struct sockaddr *)&address, sizeof address), "binding a port");
  must(getsockname(taken, (struct sockaddr *)&address, &(socklen_t){sizeof address}), "binding a port");
  *port = ntohs(address.sin_port);
  return taken;
}

static void add_listener(struct listener listener) {
  if (listener_count == COUNT(listeners)) errno = EMFILE, fail("opening ports");
  must(listen(listener.socket, MAX_CONNECTIONS), "listening on a port");
  listeners[listener_count++] = listener;
}

static void serve_port(const char *name) {
  int port = machine.namespaces ? atoi(name) : 0, server = take_port(&port);
  add_listener((struct listener){server, name, port, true});
}

static void call_port(const char *name) {
  int port = machine.namespaces ? atoi(name) : 0;
  if (!port) must(setsockopt(take_port(&port), SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)), "reserving a port");
  struct sockaddr_un address = socket_file(name);
  int server = must(socket(AF_UNIX, STREAM, 0), "opening a port");
  must(bind(server, (struct sockaddr *)&address, sizeof address), "binding a port");
  add_listener((struct listener){server, name, port, false});
}

void open_relay(void) {
  if (machine.namespaces) {
    int control = must(socket(AF_INET, STREAM, 0), "opening a socket");
    must(ioctl(control, SIOCSIFFLAGS, &(struct ifreq){.ifr_name = "lo", .ifr_flags = IFF_UP}), "raising loopback");
    close(control);
    // These are the namespace's own. Where /proc/sys is read-only, the usual sizes stay.
    char sizes[32];
    snprintf(sizes, sizeof sizes, "4096 131072 %d", SOCKET_BUFFER);
    write_proc("sys/net/ipv4/tcp_rmem", sizes);
    write_proc("sys/net/ipv4/tcp_wmem", sizes);
  }
  for (size_t i = 0; i < request.served_ports.count; i++) serve_port(request.served_ports.items[i]);
  for (size_t i = 0; i < request.called_ports.count; i++) call_port(request.called_ports.items[i]);
}

static int connect_to(int family, const void *address, socklen_t size) {
  int client = socket(family, STREAM, 0);
  if (client < 0 || connect(client, address, size) == 0 || errno == EINPROGRESS) return client;
  close(client);
  return -1;
}

int connect_to_sky(const char *name) {
  struct sockaddr_un address = socket_file(name);
  return connect_to(AF_UNIX, &address, sizeof address);
}

static void accept_connection(const struct listener *listener) {
  int caller = accept4(listener->socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC), callee = -1;
  if (caller < 0) return;
  struct sockaddr_in address = loopback(listener->real_port);
  if (connection_count < MAX_CONNECTIONS)
    callee = listener->is_served ? connect_to_sky(listener->port) : connect_to(AF_INET, &address, sizeof address);
  if (callee < 0) {
    close(caller);
    return;
  }
  struct end *ends = connections[connection_count++];
  ends[PROGRAM] = (struct end){.socket = listener->is_served ? caller : callee, .bytes = malloc(BUFFER_BYTES)};
  ends[SKY] = (struct end){.socket = listener->is_served ? callee : caller, .bytes = malloc(BUFFER_BYTES)};
  setsockopt(ends[PROGRAM].socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

// Reads only when the last read has been passed on, so each side feels the other's pace.
static void carry(struct end *from, struct end *to) {
  if (from->finished) return;
  if (from->length == 0) {
    ssize_t length = read(from->socket, from->bytes, BUFFER_BYTES);
    if (length < 0 && errno == EAGAIN) return;
    if (length <= 0) {
      from->finished = true;
      shutdown(to->socket, SHUT_WR);
      if (length < 0) to->finished = true;
      return;
    }
    from->start = 0, from->length = length;
    // A program without TCP_NODELAY sends its next piece only once this one is acknowledged.
    setsockopt(from->socket, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
  }
  ssize_t sent = send(to->socket, from->bytes + from->start, from->length, MSG_NOSIGNAL);
  if (sent >= 0) from->start += sent, from->length -= sent;
  else if (errno != EAGAIN) from->finished = true, from->length = 0;
}

bool has_connections(void) {
  for (size_t i = 0; i < connection_count; i++)
    if (!connections[i][PROGRAM].finished) return true;
  return false;
}

size_t relay_interests(struct pollfd *interests) {
  size_t count = 0;
  for (size_t i = 0; i < listener_count; i++) interests[count++] = (struct pollfd){listeners[i].socket, POLLIN, 0};
  for (size_t i = 0; i < connection_count; i++)
    for (int side = 0; side < 2; side++) {
      const struct end *end = &connections[i][side], *other = &connections[i][!side];
      short events = (!end->finished && !end->length ? POLLIN : 0) | (!other->finished && other->length ? POLLOUT : 0);
      interests[count++] = (struct pollfd){events ? end->socket : -1, events, 0};
    }
  return count;
}

void relay_ready(const struct pollfd *interests) {
  for (size_t i = connection_count; i-- > 0;) {
    struct end *ends = connections[i];
    const struct pollfd *ready = interests + listener_count + 2 * i;
    for (int side = 0; side < 2; side++)
      if (ready[ends[side].length ? !side : side].revents) carry(&ends[side], &ends[!side]);
    if (!ends[PROGRAM].finished || !ends[SKY].finished) continue;
    for (int side = 0; side < 2; side++) close(ends[side].socket), free(ends[side].bytes);
    memmove(ends, connections[--connection_count], sizeof *connections);
  }
  for (size_t i = 0; i < listener_count; i++)
    if (interests[i].revents) accept_connection(&listeners[i]);
}

// Passes on the last words of a program that has ended.
void flush_relay(void) {
  struct pollfd interests[MAX_RELAY_INTERESTS];
  for (long long deadline = milliseconds() + FLUSH_MS; listener_count > 0 && milliseconds() < deadline;) {
    for (size_t i = 0; i < connection_count; i++) connections[i][SKY].finished = true;
    bool unfinished = false;
    for (size_t i = 0; i < connection_count; i++) unfinished |= !connections[i][PROGRAM].finished;
    if (poll(interests, relay_interests(interests), unfinished ? 10 : 0) == 0 && !unfinished) return;
    relay_ready(interests);
  }
}
