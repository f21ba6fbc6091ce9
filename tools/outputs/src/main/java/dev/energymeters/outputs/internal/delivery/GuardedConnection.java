package dev.energymeters.outputs.internal.delivery;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Destination;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.server.ServerConnection;
import dev.energymeters.spi.internal.DaemonThreads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A connection that opens itself when it is needed, and never hangs. Each call runs on another thread, since no client
 * library limits the time of a write to a server that has stopped reading.
 */
final class GuardedConnection {

    private static final ExecutorService CALLS = Executors.newCachedThreadPool(DaemonThreads.named("output-call"));

    /** For a server that has gone mute at the end of the program, on top of what it has been seen to need. */
    private static final long LAST_ANSWER_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final int MILLIS_BETWEEN_LOOKS = 100;

    private final Destination destination;
    private final Duration timeLimit;
    private @Nullable ServerConnection connection;
    private volatile boolean hurried;
    private long slowestNanos;
    private boolean cutShort;

    GuardedConnection(Destination destination, Duration timeLimit) {
        this.destination = destination;
        this.timeLimit = timeLimit;
    }

    /** From any thread. Calls no longer get the whole time limit. */
    void hurry() {
        hurried = true;
    }

    /** Whether a call got no answer after {@link #hurry}. */
    boolean wasCutShort() {
        return cutShort;
    }

    ServerConnection open() throws DeliveryException, InterruptedException {
        if (connection == null || !connection.isOpen()) {
            close();
            var opened = new CompletableFuture<ServerConnection>();
            try {
                connection = inTime(() -> {
                    ServerConnection fresh = destination.connect();
                    opened.complete(fresh);
                    return fresh;
                });
            } finally {
                if (connection == null) {
                    closeIfItComes(opened);
                }
            }
        }
        return connection;
    }

    /**
     * Writes what can be written. If the server blames the content without saying which, it tries each half.
     *
     * @param patience after so many have been rejected and none taken, the rest count as rejected untried
     */
    Rejections write(List<LabelledReading> readings, int patience) throws DeliveryException, InterruptedException {
        ServerConnection server = open();
        try {
            return inTime(() -> server.write(readings));
        } catch (DeliveryException e) {
            if (e.fault() != Fault.CONTENT) {
                close();
                throw e;
            }
            if (readings.size() == 1) {
                return Rejections.of(readings.get(0), e.reason());
            }
            int half = readings.size() / 2;
            Rejections first = write(readings.subList(0, half), patience);
            if (first.count() == half && half >= patience) {
                return new Rejections(readings.size(), first.reason(), readings);
            }
            int left = first.count() == half ? patience - half : Integer.MAX_VALUE;
            return Rejections.sum(List.of(first, write(readings.subList(half, readings.size()), left)));
        }
    }

    /** Waits a second at most. */
    void close() {
        ServerConnection closing = connection;
        connection = null;
        if (closing != null) {
            CompletableFuture.runAsync(closing::close, CALLS)
                    .exceptionally(alreadyBroken -> null)
                    .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                    .join();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody is left to tell.
    private static void closeIfItComes(CompletableFuture<ServerConnection> late) {
        late.thenAcceptAsync(ServerConnection::close, CALLS);
    }

    private <T> T await(Future<T> result) throws DeliveryException, ExecutionException, InterruptedException {
        long began = System.nanoTime();
        while (true) {
            try {
                T answer = result.get(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS);
                slowestNanos = Math.max(slowestNanos, System.nanoTime() - began);
                return answer;
            } catch (TimeoutException e) {
                long waited = System.nanoTime() - began;
                cutShort = hurried && waited >= LAST_ANSWER_NANOS + 2 * slowestNanos;
                if (cutShort || waited >= timeLimit.toNanos()) {
                    throw new DeliveryException(
                            Fault.OUTAGE, "No answer within " + TimeUnit.NANOSECONDS.toSeconds(waited) + " s.");
                }
            }
        }
    }

    private <T> T inTime(Callable<T> call) throws DeliveryException, InterruptedException {
        Future<T> result = CALLS.submit(call);
        try {
            return await(result);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof DeliveryException explained
                    ? explained
                    : new DeliveryException(Fault.OUTAGE, String.valueOf(e.getCause()));
        } finally {
            result.cancel(true);
        }
    }
}
