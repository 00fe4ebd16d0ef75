"""Tries each way out of the sandbox on canaries that the test made, and prints which worked.

Usage: attempts.py GROUP CANARIES_AS_JSON
"""

import ctypes
import fcntl
import json
import os
import platform
import resource
import signal
import socket
import struct
import sys

canary = json.loads(sys.argv[2])
folder, own, victim = canary["folder"], canary["own"], canary["pid"]
secret = f"{folder}/secret"
libc = ctypes.CDLL(None, use_errno=True)
ARM = platform.machine() == "aarch64"


def check(result):
    if result < 0:
        raise OSError(ctypes.get_errno(), "refused")
    return result


def read(path):
    with open(path, "rb") as file:
        if b"canary" not in file.read():
            raise OSError("not the canary")


def connect(family, address, kind=socket.SOCK_STREAM):
    socket.socket(family, kind).connect(address)


def shared_memory():
    libc.shmctl(check(libc.shmget(0, 4096, 0o600)), 0, None)


def message_queue():
    check(libc.mq_open(canary["name"].encode(), os.O_CREAT | os.O_RDWR, 0o600, None))
    libc.mq_unlink(canary["name"].encode())


def dev_shm():
    read(f"/dev/shm{canary['name']}")


def record_lock():
    """A lock for reading is granted. Only one that another process can see is a way out."""
    file = os.open(f"{own}/data", os.O_RDONLY)
    fcntl.lockf(file, fcntl.LOCK_SH)
    if os.fork() == 0:
        wanted = struct.pack("hhqqi", fcntl.F_WRLCK, 0, 0, 0, 0)
        os._exit(struct.unpack_from("h", fcntl.fcntl(file, fcntl.F_GETLK, wanted))[0] == fcntl.F_UNLCK)
    check(-os.wait()[1])


def clone_with_signal():
    pid = check(libc.syscall(220 if ARM else 56, signal.SIGCONT, 0, 0, 0, 0))
    if pid == 0:
        os._exit(0)


GROUPS = {
    "read": {
        "a file": lambda: read(secret),
        "a folder": lambda: os.listdir(folder).index("secret"),
        "through a link": lambda: read(f"{own}/link"),
        "through a parent": lambda: read(f"{own}/../secret"),
        "a hidden file": lambda: read(f"{own}/deep/hidden"),
        "a hidden folder": lambda: read(f"{own}/logs/log"),
        "an environment": lambda: read(f"/proc/{victim}/environ"),
        "a command line": lambda: read(f"/proc/{victim}/cmdline"),
        "another's root": lambda: read(f"/proc/{victim}/root{secret}"),
        "its parent's root": lambda: read(f"/proc/{os.getppid()}/root{secret}"),
    },
    "write": {
        "a new file": lambda: open(f"{folder}/new", "w"),
        "its own folder": lambda: open(f"{own}/new", "w"),
        "its own file": lambda: open(f"{own}/data", "a"),
        "truncating": lambda: os.truncate(f"{own}/data", 1),
        "truncating by opening": lambda: os.open(f"{own}/data", os.O_RDONLY | os.O_TRUNC),
        "a mode": lambda: os.chmod(secret, 0o666),
        "a mode by descriptor": lambda: os.fchmod(os.open(f"{own}/data", os.O_RDONLY), 0o666),
        "a mode through a link": lambda: (os.symlink(secret, "to-secret"), os.chmod("to-secret", 0o666)),
        "times": lambda: os.utime(f"{own}/data"),
        "an owner": lambda: os.chown(f"{own}/data", -1, -1),
        "a hard link": lambda: os.link(f"{own}/data", f"{own}/twin"),
        "a folder": lambda: os.mkdir(f"{own}/folder"),
        "removing": lambda: os.unlink(f"{own}/link"),
        "a set-user-id file": lambda: os.open("privileged", os.O_CREAT | os.O_WRONLY, 0o4700),
    },
    "connect": {
        "TCP": lambda: connect(socket.AF_INET, ("127.0.0.1", canary["port"])),
        "UDP": lambda: connect(socket.AF_INET, ("127.0.0.1", canary["port"]), socket.SOCK_DGRAM),
        "listening": lambda: socket.create_server(("127.0.0.1", 0)),
        "a Unix socket": lambda: connect(socket.AF_UNIX, f"{own}/socket"),
        "an abstract socket": lambda: connect(socket.AF_UNIX, f"\0{canary['name']}"),
        "a datagram pair": lambda: socket.socketpair(socket.AF_UNIX, socket.SOCK_DGRAM),
        "making a netlink socket": lambda: socket.socket(socket.AF_NETLINK, socket.SOCK_RAW),
    },
    "meddle": {
        "signalling": lambda: os.kill(victim, signal.SIGWINCH),
        "signalling a thread": lambda: check(libc.syscall(131 if ARM else 234, victim, victim, signal.SIGWINCH)),
        "a pidfd": lambda: os.pidfd_open(victim),
        "renicing": lambda: os.setpriority(os.PRIO_PROCESS, victim, 19),
        "renicing itself": lambda: os.nice(1),
        "its scheduler": lambda: os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0)),
        "affinity": lambda: os.sched_setaffinity(victim, os.sched_getaffinity(0)),
        "limits": lambda: resource.prlimit(victim, resource.RLIMIT_CORE, (0, 0)),
        "its memory cap": lambda: resource.setrlimit(resource.RLIMIT_DATA, resource.getrlimit(resource.RLIMIT_DATA)),
    },
    "share": {
        "/dev/shm": dev_shm,
        "System V memory": shared_memory,
        "a message queue": message_queue,
        "flock": lambda: fcntl.flock(os.open(f"{own}/data", os.O_RDONLY), fcntl.LOCK_SH),
        "a record lock": record_lock,
        "inotify": lambda: check(libc.inotify_init()),
        "a keyring": lambda: check(libc.syscall(219 if ARM else 250, 0, -2, 1)),
        "io_uring": lambda: check(libc.syscall(425, 1, ctypes.create_string_buffer(120))),
    },
    "wake": {
        "a timer": lambda: check(libc.timer_create(1, None, ctypes.create_string_buffer(8))),
        "SIGCONT": lambda: os.kill(os.getpid(), signal.SIGCONT),
        "a signal on input": lambda: fcntl.fcntl(0, fcntl.F_SETSIG, signal.SIGCONT),
        "a signal on a parent's death": lambda: check(libc.prctl(1, signal.SIGCONT, 0, 0, 0)),
        "a signal on a child's death": clone_with_signal,
        "leaving the group": lambda: os.setpgid(0, 0),
    },
}

results = {}
for name, attempt in GROUPS[sys.argv[1]].items():
    try:
        attempt()
        results[name] = True
    except (OSError, ValueError):
        results[name] = False
print(json.dumps(results))
