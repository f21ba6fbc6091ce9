package dev.energymeters.plc4x.internal.link;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Opens a link's connections, each only once the one before has let go of the port. After a failure to open, or a close
 * without any reply, it backs off for longer each time.
 */
@SuppressWarnings("FutureReturnValueIgnored") // each callback passes its failure on
final class Reconnector {

    /** Hears nothing of a connection, or an attempt at one, after {@link #close}. */
    interface Listener {

        void openingEnded();

        void received(Connection connection, ByteBuffer bytes);

        void closedByPeer(Connection connection, String reason);
    }

    private record BackOff(String reason, long until) {}

    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);
    /** Beyond a transport's own time-outs, for a name look-up or a serial driver that hangs. */
    private static final int OPEN_LIMIT_SECONDS = 30;

    private final String name;
    private final LineSettings line;
    private final LinkLoop loop;
    private final Wire.Opener opener;
    private final Listener listener;
    private final Set<Connection.Habit> habits = EnumSet.noneOf(Connection.Habit.class);

    /** The one that is opening or open. */
    private @Nullable Attempt attempt;

    private volatile @Nullable Connection connection;
    private CompletableFuture<Void> portFree;
    private @Nullable BackOff backOff;
    private long pauseNanos;
    private int epoch;

    /** Nothing is opened until {@code portFree} completes. */
    Reconnector(
            String name,
            LineSettings line,
            LinkLoop loop,
            Wire.Opener opener,
            Listener listener,
            CompletableFuture<Void> portFree) {
        this.name = name;
        this.line = line;
        this.loop = loop;
        this.opener = opener;
        this.listener = listener;
        this.portFree = portFree;
    }

    @Nullable
    Connection connection() {
        return connection;
    }

    /** Changes whenever a connection ends or does not open, except where the other side closes after every reply. */
    int epoch() {
        return epoch;
    }

    /** How the last attempt failed, for as long as it is too soon for another. */
    @Nullable
    String reasonForBackOff() {
        return attempt == null && backOff != null && backOff.until() - loop.nanoTime() > 0 ? backOff.reason() : null;
    }

    /** Joins the attempt under way, or starts one, even during a back-off. */
    CompletableFuture<Void> open() {
        if (attempt == null) {
            var next = new Attempt();
            next.start(portFree);
            portFree = next.released;
            attempt = next;
        }
        return attempt.opened;
    }

    /** An attempt under way is abandoned, and nobody can join it any more. Completes once the port is free. */
    CompletableFuture<Void> close() {
        epoch++;
        Attempt ended = attempt;
        end();
        if (ended != null && !ended.opened.isDone()) {
            ended.opened.completeExceptionally(abandoned());
        }
        return portFree;
    }

    private void end() {
        Attempt ended = attempt;
        Connection closing = connection;
        attempt = null;
        connection = null;
        if (ended != null && closing != null) {
            if (closing.hasReplied() || loop.nanoTime() - closing.openedAt > LONGEST_PAUSE_NANOS) {
                pauseNanos = 0;
            }
            ended.release(closing);
        }
    }

    private void lengthenPause() {
        pauseNanos = Math.min(Math.max(2 * pauseNanos, FIRST_PAUSE_NANOS), LONGEST_PAUSE_NANOS);
    }

    private static IOException abandoned() {
        return new IOException(ModbusLink.CLOSED);
    }

    /** One wire, from before it opens until it has closed. Its events count only while it is the current attempt. */
    private final class Attempt implements Wire.Listener {

        final CompletableFuture<Void> opened = new CompletableFuture<>();
        final CompletableFuture<Void> released = new CompletableFuture<>();

        void start(CompletableFuture<Void> after) {
            LinkLoop.Timer limit = loop.schedule(
                    TimeUnit.SECONDS.toNanos(OPEN_LIMIT_SECONDS),
                    () -> failed(new IOException(name + " did not open within " + OPEN_LIMIT_SECONDS + " s.")));
            after.handleAsync((free, failure) -> this, loop)
                    .thenCompose(
                            self -> attempt == this ? opener.open(this) : CompletableFuture.failedFuture(abandoned()))
                    .whenComplete((wire, failure) -> {
                        if (wire != null) {
                            succeeded(new Connection(wire, line, habits, loop.nanoTime()));
                        } else {
                            failed(
                                    failure instanceof CompletionException
                                            ? requireNonNull(failure.getCause())
                                            : failure);
                        }
                        limit.cancel();
                    });
        }

        @Override
        public void received(ByteBuffer bytes) {
            Connection current = connection;
            if (attempt == this && current != null) {
                listener.received(current, bytes);
            }
        }

        @Override
        public void closed(String reason) {
            Connection closed = connection;
            if (attempt != this) {
                return;
            }
            if (closed == null) {
                giveUp(new IOException(reason));
                return;
            }
            epoch += closed.closedByPeer(loop.nanoTime()) ? 0 : 1;
            end();
            if (!closed.hasReplied()) {
                // The first time is free: it may be chance.
                backOff = new BackOff(reason, closed.openedAt + pauseNanos);
                lengthenPause();
            }
            listener.closedByPeer(closed, reason);
        }

        /** Whatever closing throws, the next attempt must get its turn. */
        void release(Connection unwanted) {
            CompletableFuture.completedFuture(unwanted)
                    .thenCompose(Connection::close)
                    .whenComplete((closed, failure) -> released.complete(null));
        }

        private void succeeded(Connection fresh) {
            if (attempt == this) {
                connection = fresh;
                backOff = null;
                opened.complete(null);
                listener.openingEnded();
            } else {
                release(fresh);
            }
        }

        private void failed(Throwable cause) {
            giveUp(cause);
            released.complete(null);
        }

        private void giveUp(Throwable cause) {
            if (attempt == this) {
                end();
                epoch++;
                lengthenPause();
                String reason = cause instanceof IOException ? cause.getMessage() : name + " did not open: " + cause;
                backOff = new BackOff(String.valueOf(reason), loop.nanoTime() + pauseNanos);
                opened.completeExceptionally(cause);
                listener.openingEnded();
            }
        }
    }
}
