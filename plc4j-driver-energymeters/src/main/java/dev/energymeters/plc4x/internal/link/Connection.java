package dev.energymeters.plc4x.internal.link;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One open wire: what it has done so far, and whether a new one would do better. */
final class Connection {

    /** What an endpoint has been seen to do to its connections. */
    enum Habit {
        CLOSES_AFTER_EACH_REPLY,
        /** Mostly a firewall on the way. */
        FORGETS_WHEN_IDLE
    }

    enum Remedy {
        NONE,
        RECONNECT,
        /** The connection was dead before the request went out, so the request has not had its chance. */
        RECONNECT_AND_RESEND
    }

    private enum State {
        /** All that was sent is known to have arrived. */
        SETTLED,
        UNSETTLED,
        /** A request has gone out after an idle time. Until a byte comes, the connection may have been forgotten. */
        RESUMED,
        /** And it went unanswered, but its unit had not answered before either. */
        RESUMED_DEAD_UNIT_MISSED,
        /** And it went unanswered by a unit that had been answering. That may still be noise. */
        RESUMED_LIVE_UNIT_MISSED
    }

    private static final int MOST_FRUITLESS_TRIES = 3;
    /** For so long, a connection that has never had a reply is not to blame: a scan asks many absent units. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(10);
    /** A gap this long is one between polls, in which a firewall may have forgotten the connection. */
    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long EXPECTED_CLOSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    /** A close that comes later than this after a reply is an idle time-out or a restart. */
    private static final long LATEST_HABITUAL_CLOSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    final long openedAt;

    private final Wire wire;
    private final LineSettings line;
    private final Set<Habit> habits;

    private State state = State.SETTLED;
    private long lastUsedAt;
    private long replies;
    private int fruitlessTries;
    private int triesWithOtherReply;

    /** {@code habits} outlast the connection, which adds to them and takes from them. */
    Connection(Wire wire, LineSettings line, Set<Habit> habits, long now) {
        this.wire = wire;
        this.line = line;
        this.habits = habits;
        this.openedAt = now;
        this.lastUsedAt = now;
    }

    boolean hasReplied() {
        return replies > 0;
    }

    /** Nothing is sent before this time: the device is still deaf, or about to close. */
    long readyAt() {
        return isAboutToBeClosed()
                ? lastUsedAt + EXPECTED_CLOSE_NANOS
                : openedAt + line.options().connectDelay().toNanos();
    }

    void send(Exchange exchange) {
        if (!isResumed()) {
            boolean wasIdle = exchange.sentAt - lastUsedAt >= (hasReplied() ? IDLE_NANOS : GRACE_NANOS);
            state = wasIdle && line.medium() == Medium.STREAM ? State.RESUMED : State.UNSETTLED;
        }
        wire.write(exchange.bytes);
    }

    void replied(Exchange exchange, long now) {
        lastUsedAt = now;
        if (state == State.SETTLED) {
            return;
        }
        if (++replies > 1) {
            habits.remove(Habit.CLOSES_AFTER_EACH_REPLY);
        }
        if (isResumed()) {
            habits.remove(Habit.FORGETS_WHEN_IDLE);
        }
        state = State.SETTLED;
        fruitlessTries = 0;
        // Where replies run one behind, a second try is answered all the same: by the reply to the first.
        if (exchange.firstTry) {
            triesWithOtherReply = 0;
        }
        exchange.traffic().missedLastTry = false;
    }

    Remedy unanswered(Exchange exchange, long now) {
        boolean unitWasLive = !exchange.traffic().missedLastTry;
        exchange.traffic().missedLastTry = true;
        lastUsedAt = now;
        fruitlessTries++;
        triesWithOtherReply += exchange.extra() == Exchange.Extra.OTHER_REPLY ? 1 : 0;
        if (isAboutToBeClosed()) {
            // It has neither closed nor answered. Waiting for it to close again would only leave the connection idle.
            habits.remove(Habit.CLOSES_AFTER_EACH_REPLY);
        }
        if (exchange.extra() != Exchange.Extra.NOTHING) {
            state = State.UNSETTLED;
        }
        if (isResumed()) {
            if (seemsForgotten(unitWasLive)) {
                habits.add(Habit.FORGETS_WHEN_IDLE);
                return Remedy.RECONNECT_AND_RESEND;
            }
            state = unitWasLive ? State.RESUMED_LIVE_UNIT_MISSED : State.RESUMED_DEAD_UNIT_MISSED;
        }
        // The system would go on trying to deliver the write, long after it was meant to act.
        boolean writeMayLinger = exchange.request.isWrite() && line.medium() == Medium.STREAM;
        return !line.direct() && (writeMayLinger || line.hasAnonymousReplies() || isStuck())
                ? Remedy.RECONNECT
                : Remedy.NONE;
    }

    /** Notes that the other side has closed, and says whether that was only its habit. */
    boolean closedByPeer(long now) {
        if (state == State.SETTLED && now - lastUsedAt > LATEST_HABITUAL_CLOSE_NANOS) {
            return false;
        }
        boolean expected = isAboutToBeClosed();
        if (replies == 1 && line.medium() == Medium.STREAM) {
            habits.add(Habit.CLOSES_AFTER_EACH_REPLY);
        }
        return expected;
    }

    /** What may still be on its way is dropped, so that it cannot arrive after something newer. */
    CompletableFuture<Void> close() {
        return state == State.SETTLED ? wire.close() : wire.abort();
    }

    private boolean isResumed() {
        return state != State.SETTLED && state != State.UNSETTLED;
    }

    /**
     * It takes two missed tries, one of them by a live unit. Where the habit is known, one is enough: a meter that is
     * down gets no retry, and would never be found again.
     */
    private boolean seemsForgotten(boolean unitWasLive) {
        return habits.contains(Habit.FORGETS_WHEN_IDLE)
                || state == State.RESUMED_LIVE_UNIT_MISSED
                || (state == State.RESUMED_DEAD_UNIT_MISSED && unitWasLive);
    }

    private boolean isAboutToBeClosed() {
        return replies == 1 && habits.contains(Habit.CLOSES_AFTER_EACH_REPLY);
    }

    private boolean isStuck() {
        boolean blameless = !hasReplied() && triesWithOtherReply == 0 && lastUsedAt - openedAt < GRACE_NANOS;
        return !blameless && Math.max(fruitlessTries, triesWithOtherReply) >= MOST_FRUITLESS_TRIES;
    }
}
