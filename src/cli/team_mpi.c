/* The team over MPI. Every collective step opens with the same small roll call, so that a member
 * that has failed meets the others wherever they wait, and all can end in good order.
 *
 * The leader keeps the shared counter, and the others ask for it by message: one-sided windows are
 * not offered on every network. It answers whenever it claims or waits, and from a thread of its
 * own while it computes. MPI's errors are fatal by default, so no call's status is looked at. */
#include "cli/arguments.h"
#include "cli/team.h"
#include "cli/terminal.h"

#include <mpi.h>

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { LEADER = 0, CLAIM_TAG = 1, LARGEST_MESSAGE = 1 << 28, FINISHED = -1 };

/* In nanoseconds. The answering thread doubles its pause while no claim comes, so that a claim
 * waits little beside the work that it asks for, and an idle thread costs nothing. */
enum { SHORTEST_PAUSE = 20000, LONGEST_PAUSE = 2000000 };

typedef struct team {
    bool started;
    int member, members;
    pthread_mutex_t turn; /* in the leader, guards the counter and every call of MPI */
    uint64_t counter;
    atomic_bool answering; /* the thread runs */
    pthread_t thread;
} team;

typedef struct roll {
    int first_failed; /* the number of members if none has */
    int exit_status;
    bool unanimous;
} roll;

/* MPI itself is one to a process. */
static team world = {.members = 1, .turn = PTHREAD_MUTEX_INITIALIZER};

static uint64_t advance_counter(uint64_t count)
{
    world.counter += count;
    return world.counter - count;
}

/* Answers the claims that have arrived, if any. The caller is the leader, and has the turn. */
static bool answer_claims(void)
{
    for (bool any = false;; any = true) {
        int arrived = 0;
        MPI_Status from;
        MPI_Iprobe(MPI_ANY_SOURCE, CLAIM_TAG, MPI_COMM_WORLD, &arrived, &from);
        if (!arrived) {
            return any;
        }
        uint64_t count = 0;
        MPI_Recv(&count, 1, MPI_UINT64_T, from.MPI_SOURCE, CLAIM_TAG, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
        const uint64_t before = advance_counter(count);
        MPI_Send(&before, 1, MPI_UINT64_T, from.MPI_SOURCE, CLAIM_TAG, MPI_COMM_WORLD);
    }
}

static void *keep_answering(void *unused)
{
    for (long pause = SHORTEST_PAUSE; atomic_load(&world.answering);) {
        (void)pthread_mutex_lock(&world.turn);
        const bool any = answer_claims();
        (void)pthread_mutex_unlock(&world.turn);
        pause = any ? SHORTEST_PAUSE : 2 * pause < LONGEST_PAUSE ? 2 * pause : LONGEST_PAUSE;
        (void)nanosleep(&(struct timespec){.tv_nsec = pause}, NULL);
    }
    return unused;
}

/* Members that are in step give the same `purpose`. Some may still be claiming. */
static roll call_roll(int64_t purpose, spt_status status)
{
    const int64_t rank = status == SPT_OK ? world.members : world.member;
    int64_t least[] = {rank * 256 + cli_exit_status(status), purpose, -purpose};
    MPI_Request request = MPI_REQUEST_NULL;
    (void)pthread_mutex_lock(&world.turn);
    MPI_Iallreduce(MPI_IN_PLACE, least, 3, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD, &request);
    for (int done = 0; cli_team_leads() && !done;) {
        (void)answer_claims();
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    (void)pthread_mutex_unlock(&world.turn);
    return (roll){(int)(least[0] / 256), (int)(least[0] % 256), least[1] == -least[2]};
}

static int disband(roll call, const char *message)
{
    if (call.first_failed == world.member) {
        cli_say("spectrace: ", message);
    } else if (call.first_failed == world.members && !call.unanimous) {
        call.exit_status = CLI_EXIT_FAILED;
        if (cli_team_leads()) {
            cli_say("spectrace: ", "the processes have fallen out of step; run the same build on "
                                   "processors of one kind");
        }
    }
    if (atomic_exchange(&world.answering, false)) {
        (void)pthread_join(world.thread, NULL);
    }
    MPI_Finalize();
    return call.exit_status;
}

static uint64_t claim(uint64_t count, void *user)
{
    (void)user;
    uint64_t before = 0;
    if (cli_team_leads()) {
        (void)pthread_mutex_lock(&world.turn);
        (void)answer_claims();
        before = advance_counter(count);
        (void)pthread_mutex_unlock(&world.turn);
    } else {
        MPI_Sendrecv(&count, 1, MPI_UINT64_T, LEADER, CLAIM_TAG, &before, 1, MPI_UINT64_T, LEADER,
                     CLAIM_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    return before;
}

static _Noreturn void leave(roll call)
{
    _Exit(disband(call, ""));
}

static void merge(void *bytes, size_t size, void *user)
{
    (void)user;
    const roll call = call_roll((int64_t)size, SPT_OK);
    if (call.first_failed < world.members || !call.unanimous) {
        leave(call);
    }
    /* All claims came before the roll call, and none can come before the leader has joined in
     * what follows. */
    (void)pthread_mutex_lock(&world.turn);
    world.counter = 0;
    if (size == 0) {
        MPI_Barrier(MPI_COMM_WORLD);
    }
    for (size_t done = 0; done < size; done += LARGEST_MESSAGE) {
        const size_t part = size - done < LARGEST_MESSAGE ? size - done : LARGEST_MESSAGE;
        MPI_Allreduce(MPI_IN_PLACE, (char *)bytes + done, (int)part, MPI_BYTE, MPI_BOR,
                      MPI_COMM_WORLD);
    }
    (void)pthread_mutex_unlock(&world.turn);
}

void cli_team_start(void)
{
    if (!cli_launched_together()) {
        return;
    }
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &world.member);
    MPI_Comm_size(MPI_COMM_WORLD, &world.members);
    /* Without the thread, a claim waits until the leader has finished its own part. */
    if (cli_team_leads() && provided >= MPI_THREAD_SERIALIZED) {
        atomic_store(&world.answering, true);
        if (pthread_create(&world.thread, NULL, keep_answering, NULL) != 0) {
            atomic_store(&world.answering, false);
        }
    }
    world.started = true;
}

bool cli_team_leads(void)
{
    return world.member == LEADER;
}

/* FNV-1a */
static uint64_t digest(uint64_t hash, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001B3);
    }
    return hash;
}

static int64_t fingerprint(char *const *words, const char *path)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (; *words != NULL; words++) {
        hash = digest(hash, *words, strlen(*words) + 1);
    }
    struct stat about;
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (file != NULL) {
        char chunk[BUFSIZ];
        for (size_t got = sizeof chunk; got == sizeof chunk;) {
            got = fread(chunk, 1, sizeof chunk, file);
            hash = digest(hash, chunk, got);
        }
        (void)fclose(file);
    }
    return (int64_t)(hash >> 1U);
}

spt_status cli_team_join(spt_options *options, char *const *words, const char *path,
                         spt_error *error)
{
    if (!world.started) {
        return SPT_OK;
    }
    const roll call = call_roll(fingerprint(words, path), SPT_OK);
    if (call.first_failed < world.members) {
        leave(call);
    }
    if (!call.unanimous) {
        return cli_fail(error, SPT_BAD_INPUT,
                        "the processes have different command lines or operator files; to run "
                        "separate jobs under one launcher, set SPECTRACE_MPI=0");
    }
    spt_options_set_team(options, world.member, world.members, claim, merge, NULL);
    return SPT_OK;
}

int cli_team_finish(spt_status status, const spt_error *error)
{
    if (world.started) {
        return disband(call_roll(FINISHED, status), error->message);
    }
    if (status != SPT_OK) {
        cli_say("spectrace: ", error->message);
    }
    return cli_exit_status(status);
}
