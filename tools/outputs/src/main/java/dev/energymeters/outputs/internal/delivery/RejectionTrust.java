package dev.energymeters.outputs.internal.delivery;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.spool.Backlog;
import dev.energymeters.outputs.internal.spool.PollCodec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Tells readings that a server will never take from a fault that hits every reading, and so is an outage. A rejection
 * is believed only while the server is seen to take something else.
 */
final class RejectionTrust {
    private static final int MOST_SERIES = 100_000;

    private record Series(String meter, String tag) {
        static Series of(LabelledReading labelled) {
            return new Series(labelled.reading().meter(), labelled.reading().tag());
        }
    }

    /** Those that were rejected while others were taken, so that a meter that is never taken holds up no batch. */
    private final Set<Series> rejected = new HashSet<>();

    private long provenUntil;

    // Guarded by this.
    private byte @Nullable [] sample;
    private int pollsSinceSample;

    /** Hears of each new poll, from any thread. Each is as likely to become the sample, whatever the meters' order. */
    synchronized void offer(byte[] poll) {
        if (ThreadLocalRandom.current().nextInt(++pollsSinceSample) == 0) {
            sample = poll;
        }
        pollsSinceSample = Math.min(pollsSinceSample, MOST_SERIES);
    }

    /** A recent poll to try the server with; empty if none has come since the last. */
    synchronized List<LabelledReading> takeSample() {
        byte[] poll = sample;
        forgetSample();
        return poll == null ? List.of() : PollCodec.decode(poll);
    }

    synchronized void forgetSample() {
        sample = null;
        pollsSinceSample = 0;
    }

    /** The server has taken a reading while all before this position were waiting. */
    void provenUntil(long position) {
        provenUntil = position;
    }

    /** Whether the server is to be believed if it rejects the whole batch. */
    boolean covers(Backlog.Batch batch) {
        return batch.end() - batch.readings().size() < provenUntil
                || (!rejected.isEmpty()
                        && batch.readings().stream().map(Series::of).allMatch(rejected::contains));
    }

    void noteAllRejected(List<LabelledReading> readings) {
        readings.stream().map(Series::of).limit(MOST_SERIES - rejected.size()).forEach(rejected::add);
    }

    void noteAllTaken(List<LabelledReading> readings) {
        if (!rejected.isEmpty()) {
            readings.stream().map(Series::of).forEach(rejected::remove);
        }
    }
}
