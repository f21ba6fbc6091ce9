package dev.energymeters.outputs.internal.delivery;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Destination;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.spool.Backlog;
import dev.energymeters.outputs.internal.spool.Backlog.Batch;
import dev.energymeters.outputs.internal.spool.LossLog;
import dev.energymeters.spi.internal.DaemonThreads;
import dev.energymeters.spi.internal.UnexpectedErrors;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Delivers one backlog to one destination, in order, on a thread of its own. */
final class OutputCourier {

    private static final int LARGEST_BATCH = 5000;
    /** More than the tags of most meters. */
    private static final int REJECTIONS_FOR_A_DOUBT = 64;

    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);

    /** Lets the polls of one moment travel together. */
    private static final Duration LINGER = Duration.ofMillis(20);

    private final Destination destination;
    private final Backlog backlog;
    private final DeliveryTiming timing;
    private final Consumer<String> log;
    private final GuardedConnection connection;
    private final LossLog rejected;
    private final RejectionTrust trust = new RejectionTrust();
    private final LongAdder delivered = new LongAdder();
    private final LongAdder failures = new LongAdder();
    private final Thread thread = DaemonThreads.named("output").newThread(this::run);
    private final CompletableFuture<Optional<String>> refusal = new CompletableFuture<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile boolean up;
    private volatile boolean finishing;

    // Only the thread uses these.
    private int batchSize = LARGEST_BATCH;
    private Duration pause = SHORTEST_PAUSE;
    private long patientSince = System.nanoTime();
    private @Nullable Fault toldFault;
    private List<String> toldRemarks = List.of();

    OutputCourier(Destination destination, Backlog backlog, DeliveryTiming timing, Consumer<String> log) {
        this.destination = destination;
        this.backlog = backlog;
        this.timing = timing;
        this.log = log;
        this.connection = new GuardedConnection(destination, timing.answer());
        this.rejected = new LossLog(log);
    }

    void start() {
        if (backlog.size() > 0) {
            log.accept("The spool has " + LossLog.readings(backlog.size()) + " from an earlier run to deliver.");
        }
        thread.start();
    }

    void add(byte[] poll, int count) {
        backlog.add(poll, count);
        trust.offer(poll);
    }

    /** Completes after the first attempt to connect, with a message if that showed the setup to be wrong. */
    CompletableFuture<Optional<String>> refusal() {
        return refusal;
    }

    /** Completes when nothing waits any more, or patience has run out. */
    CompletableFuture<Void> finish() {
        finishing = true;
        connection.hurry();
        return ended;
    }

    /** Completes when the connection is closed. */
    CompletableFuture<Void> abort() {
        thread.interrupt();
        return ended;
    }

    void tellLosses() {
        losses().forEach(LossLog::tell);
    }

    OutputStatus status() {
        long dropped = backlog.losses().stream().mapToLong(LossLog::total).sum();
        return new OutputStatus(
                destination.address(),
                up,
                failures.sum(),
                delivered.sum(),
                backlog.size(),
                backlog.unsaved(),
                rejected.total(),
                dropped);
    }

    private void run() {
        try {
            boolean goOn = true;
            while (goOn) {
                try {
                    goOn = attempt();
                    losses().forEach(LossLog::tellIfDue);
                } catch (RuntimeException | Error e) {
                    UnexpectedErrors.report(e);
                    goOn = pauseBeforeRetry(finishing);
                }
            }
        } catch (InterruptedException aborted) {
            up = false;
        } finally {
            connection.close();
            ended.complete(null);
        }
    }

    /** Returns whether there is to be another. */
    private boolean attempt() throws InterruptedException {
        boolean last = finishing;
        if (!last) {
            patientSince = System.nanoTime();
        }
        try {
            tell(connection.open().remarks());
            refusal.complete(Optional.empty());
            int sent = deliverBatch(last);
            succeeded(sent);
            if (sent == 0 && !last) {
                backlog.awaitReadings(SHORTEST_PAUSE);
                Thread.sleep(LINGER.toMillis());
            }
            return sent > 0 || !last;
        } catch (DeliveryException e) {
            return failed(e) && !connection.wasCutShort() && pauseBeforeRetry(last);
        }
    }

    private int deliverBatch(boolean last) throws DeliveryException, InterruptedException {
        Batch batch = nextBatch();
        List<LabelledReading> readings = batch.readings();
        if (readings.isEmpty()) {
            return 0;
        }
        // A link that is too slow for a large batch may still carry a small one.
        int size = batchSize;
        batchSize = Math.max(1, Math.min(size, readings.size()) / 2);
        // Without a spool they are lost either way, and "rejected" says why.
        boolean trusted = trust.covers(batch) || (last && !backlog.hasSpool() && delivered.sum() > 0);
        Rejections rejections = writeWithSecondTry(readings, trusted ? Integer.MAX_VALUE : REJECTIONS_FOR_A_DOUBT);
        batchSize = Math.min(LARGEST_BATCH, 2 * size);
        if (rejections.count() == readings.size() && !trusted) {
            requireThatItTakesOthers(rejections);
            return readings.size();
        }
        if (rejections.count() == 0) {
            trust.noteAllTaken(readings);
        } else {
            trust.noteAllRejected(rejections.known());
            rejected.add(rejections.count(), readings, "Rejected by the server: " + rejections.reason());
        }
        delivered.add(readings.size() - rejections.count());
        backlog.remove(batch);
        // A sample that has been delivered would be taken as a replay, whatever the fault.
        trust.forgetSample();
        return readings.size();
    }

    /**
     * A batch may go out in many parts, and a fault that is mended between two of them looks as if the earlier readings
     * were to blame. So where the server takes some, the others count as rejected only if it rejects them again.
     */
    private Rejections writeWithSecondTry(List<LabelledReading> readings, int patience)
            throws DeliveryException, InterruptedException {
        Rejections first = connection.write(readings, patience);
        boolean tookOnlySome = first.count() > 0 && first.count() < readings.size();
        return tookOnlySome ? connection.write(first.suspects(), Integer.MAX_VALUE) : first;
    }

    private void requireThatItTakesOthers(Rejections all) throws DeliveryException, InterruptedException {
        long end = backlog.end();
        List<LabelledReading> sample = trust.takeSample();
        if (sample.isEmpty() || connection.write(sample, REJECTIONS_FOR_A_DOUBT).count() == sample.size()) {
            throw new DeliveryException(Fault.CONTENT, "It rejects every reading that waits: " + all.reason());
        }
        trust.provenUntil(end);
    }

    private Batch nextBatch() throws DeliveryException {
        try {
            return backlog.peek(batchSize);
        } catch (IOException | RuntimeException e) {
            throw new DeliveryException(Fault.OUTAGE, "Cannot read the spool: " + e);
        }
    }

    private void tell(List<String> remarks) {
        remarks.stream().filter(remark -> !toldRemarks.contains(remark)).forEach(log);
        toldRemarks = remarks;
    }

    private void succeeded(int sent) {
        up = true;
        pause = SHORTEST_PAUSE;
        patientSince = System.nanoTime();
        if (toldFault != null) {
            toldFault = null;
            log.accept("Delivering again, with " + LossLog.readings(sent + backlog.size()) + " to catch up on.");
        }
    }

    /** Returns whether to go on. Later than at the start, a wrong password is waited out like an outage. */
    private boolean failed(DeliveryException e) {
        up = false;
        failures.increment();
        if (e.fault() == Fault.SETUP && refusal.complete(Optional.of(destination.address() + ": " + e.reason()))) {
            return false;
        }
        if (e.fault() != toldFault) {
            toldFault = e.fault();
            log.accept("Cannot deliver. " + e.reason() + " Readings wait, and delivery is tried again.");
        }
        refusal.complete(Optional.empty());
        return true;
    }

    private boolean pauseBeforeRetry(boolean last) throws InterruptedException {
        if (last
                && (backlog.size() == 0
                        || System.nanoTime() - patientSince >= timing.patience().toNanos())) {
            return false;
        }
        // In steps, so that the end of the program gets its attempts soon.
        long steps = pause.dividedBy(SHORTEST_PAUSE);
        do {
            Thread.sleep(SHORTEST_PAUSE.toMillis());
        } while (--steps > 0 && !finishing);
        pause = Collections.min(List.of(pause.multipliedBy(2), timing.longestPause()));
        return true;
    }

    private List<LossLog> losses() {
        var losses = new ArrayList<>(backlog.losses());
        losses.add(rejected);
        return losses;
    }
}
