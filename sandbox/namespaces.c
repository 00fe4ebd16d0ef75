// The namespaces, and the root folder that a program sees in them.
#include "launcher.h"
#include <sys/mount.h>

#define NOBODY 65534
#define SYSCALL_MOUNT_SETATTR 442
#define RECURSIVE 0x8000
#define READ_ONLY 1
#define NO_SETUID 2

static bool enter_user_namespace(void) {
  char users[32], groups[32];
  snprintf(users, sizeof users, "%d %u 1", NOBODY, geteuid());
  snprintf(groups, sizeof groups, "%d %u 1", NOBODY, getegid());
  if (unshare(CLONE_NEWUSER) < 0) return false;
  if (write_proc("self/setgroups", "deny") && write_proc("self/uid_map", users) && write_proc("self/gid_map", groups))
    return true;
  fail("writing the id map of a user namespace");
}

// A network namespace is the dearest to make, so all programs that may open no socket share an empty one.
// Root stays out of a user namespace for now, in which it could not reach into other users' folders.
void enter_shared_namespaces(void) {
  if (unshare(CLONE_NEWNET) == 0) return;
  if (!enter_user_namespace()) fail("creating a user namespace");
  must(unshare(CLONE_NEWNET), "creating a network namespace");
}

pid_t fork_into_namespaces(void) {
  long flags = CLONE_NEWPID | CLONE_NEWNS | CLONE_NEWIPC | CLONE_NEWUTS | (has_network() ? CLONE_NEWNET : 0);
  return syscall(SYS_clone, flags | SIGCHLD, 0, 0, 0, 0);
}

// While the root is built it is the working folder, so a path inside it is the host's without the first slash.
static const char *inside(const char *path) { return path[1] ? path + 1 : "."; }

static bool is_directly_in(const char *path, const char *folder) {
  return lies_in(path, folder) && strrchr(path, '/') == path + strlen(folder);
}

// A folder in a scratch folder that leads to a granted path is a mount of its own, to be read-only with the rest.
static int make_folder(const char *path) {
  if (mkdir(path, 0755) < 0) return -1;
  bool is_in_scratch = is_directly_in(path, "tmp") || is_directly_in(path, "dev/shm");
  return is_in_scratch ? must(mount(path, path, NULL, MS_BIND, NULL), path) : 0;
}

static void make_folders_above(const char *path) {
  char parent[PATH_MAX];
  snprintf(parent, sizeof parent, "%s", inside(path));
  for (char *slash = parent; (slash = strchr(slash, '/')); *slash++ = '/') {
    *slash = 0;
    make_folder(parent);
  }
}

static int make_node(const char *path, bool is_folder) {
  return is_folder ? make_folder(inside(path)) : mknod(inside(path), S_IFREG | 0644, 0);
}

static void make_place(const char *path, bool is_folder) {
  if (make_node(path, is_folder) == 0 || errno != ENOENT) return;
  make_folders_above(path);
  make_node(path, is_folder);
}

static void bind_path(const char *source, const char *path) {
  struct stat status;
  if (stat(source, &status) < 0) return;
  make_place(path, S_ISDIR(status.st_mode));
  must(mount(source, inside(path), NULL, MS_BIND | MS_REC, NULL), path);
}

// The bot's own files can be written, but only in a copy. Returns whether a mount was made that must stay writable.
static bool show_path(const char *path) {
  struct stat status;
  if (lies_in(path, request.own) && stat(path, &status) == 0) {
    make_folders_above(path);
    if (copy_small_file(path, &status, inside(path))) return false;
    if (S_ISDIR(status.st_mode)) {
      make_place(path, true);
      if (mount_overlay(path, inside(path))) return true;
      verdict.lacks_overlay = true;
    }
  }
  bind_path(path, path);
  return false;
}

static void change_mount(const char *path, unsigned flags, uint64_t set, uint64_t clear) {
  uint64_t attributes[4] = {set, clear};
  must(syscall(SYSCALL_MOUNT_SETATTR, AT_FDCWD, inside(path), flags, attributes, sizeof attributes), "mount_setattr");
}

static void write_file(const char *path, const char *text) {
  make_folders_above(path);
  int file = must(open(inside(path), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644), path);
  must(write(file, text, strlen(text)), path);
  close(file);
}

static void make_link(const char *path, const char *target) {
  if (symlink(target, inside(path)) == 0 || errno != ENOENT) return;
  make_folders_above(path);
  if (symlink(target, inside(path)) < 0 && errno != EEXIST) fail(path);
}

// No link may stand for /dev/shm: while the root is built, a path through it would lead into the host's folders.
static void mount_scratch(void) {
  make_place("/tmp", true);
  make_place("/dev/shm", true);
  mount_private_space("tmp");
  mount_empty_folder("tmp", 01777);
  mount_empty_folder("dev/shm", 01777);
}

static bool is_granted_whole(const char *folder) {
  for (size_t i = 0; i < request.readable.count; i++)
    if (lies_in(folder, request.readable.items[i])) return true;
  return false;
}

// Mounts all that the program may read, and leaves it read-only except for its scratch folders and its view.
static void mount_grants(void) {
  const char **writable = calloc(request.readable.count + 5, sizeof *writable), **last = writable;
  if (!writable) fail("calloc");
  *last++ = "/tmp", *last++ = "/dev/shm";
  if (request.view && !is_granted_whole(request.view)) {
    make_place(*last++ = request.view, true);
    mount_empty_folder(inside(request.view), 0755);
  }
  for (size_t i = 0; i < request.listable.count; i++) make_place(request.listable.items[i], true);
  for (size_t i = 0; i + 1 < request.links.count; i += 2) make_link(request.links.items[i], request.links.items[i + 1]);
  for (size_t i = 0; i < request.readable.count; i++)
    if (show_path(request.readable.items[i])) *last++ = request.readable.items[i];
  if (request.writable) bind_path(request.writable, *last++ = request.writable);
  change_mount("/", RECURSIVE, READ_ONLY | NO_SETUID, 0);
  while (last > writable) change_mount(*--last, 0, 0, READ_ONLY);
  free(writable);
}

static void mount_devices(void) {
  for (size_t i = 0; i < request.devices.count; i++) {
    const char *device = request.devices.items[i];
    // A shared mapping of a writable /dev/zero is memory that nothing counts. /dev/full reads the same.
    bind_path(machine.landlock_abi == 0 && !strcmp(device, "/dev/zero") ? "/dev/full" : device, device);
  }
  make_link("/dev/fd", "/proc/self/fd");
  make_link("/dev/stdin", "/proc/self/fd/0");
  make_link("/dev/stdout", "/proc/self/fd/1");
  make_link("/dev/stderr", "/proc/self/fd/2");
}

void build_root(void) {
  must(mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL), "making mounts private");
  // Any folder would do as the mount point; no program is given anything from under this one.
  must(mount("root", "/proc", "tmpfs", MS_NOSUID | MS_NODEV, "mode=755"), "mounting a root folder");
  must(chdir("/proc"), "entering the root folder");
  make_place("/proc", true);
  must(mount("proc", "proc", "proc", MS_NOSUID | MS_NODEV | MS_NOEXEC, "subset=pid,hidepid=ptraceable"),
       "mounting /proc");
  mount_scratch();
  mount_devices();
  write_file("/etc/passwd", "bot:x:65534:65534::/tmp:/bin/sh\n");
  if (has_network()) {
    write_file("/etc/hosts", "127.0.0.1 localhost sky\n");
    write_file("/etc/nsswitch.conf", "hosts: files\n");
  }
  mount_grants();
  must(sethostname("sky", 3), "sethostname");
}

// pivot_root would wait for the kernel to release the old tree. A chroot is as tight here: leaving one takes a
// capability or an open folder outside it, and the program has neither.
void enter_root(void) {
  enter_user_namespace(); // only root gets this far where they are refused, and it drops every capability anyway
  must(chroot("."), "chroot");
}
