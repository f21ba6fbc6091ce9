package dev.energymeters.readings.internal.polling;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.meterlist.MeterEntry;
import dev.energymeters.readings.internal.meterlist.PollIntervals;
import dev.energymeters.spi.internal.DaemonThreads;
import dev.energymeters.spi.internal.PollThrottle;
import dev.energymeters.spi.internal.UnexpectedErrors;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Reads each meter of a list on its {@link PollSchedule}, and keeps the readings until they are {@linkplain #take
 * taken}. A poll that falls due while the meter's last one is still running, or while the consumer is too far behind,
 * is skipped and counted. What has been read is never dropped. At a long interval, a missed poll is
 * {@linkplain RetryQueue retried}, and only the good readings of that are passed on.
 */
public final class MeterPoller implements AutoCloseable {

    /** A step of the clock is noticed within this time. */
    private static final long LONGEST_SLEEP_MILLIS = 250;

    /** How often the buses that have missed polls are looked at for a gap. */
    private static final long RETRY_TICK_MILLIS = 50;

    /** Two full buses. Thousands would wait long enough to reach the old heap, and slow a fleet that is behind already. */
    private static final int MOST_POLLS_AT_ONCE = 500;

    /** The readings of one meter from one poll. */
    public record Poll(MeterEntry meter, List<Reading> readings) {}

    /**
     * How to poll.
     *
     * @param interval for the meters that have none of their own
     * @param capacity how many readings may wait to be taken before polls are skipped; those under way still arrive
     * @param count how often each meter is read before the poller is finished
     * @param clock what the polls follow
     */
    public record Settings(Duration interval, int capacity, long count, InstantSource clock) {

        public static final Settings DEFAULT =
                new Settings(PollIntervals.DEFAULT, 250_000, Long.MAX_VALUE, InstantSource.system());

        public Settings withInterval(Duration other) {
            return new Settings(other, capacity, count, clock);
        }

        public Settings withCapacity(int other) {
            return new Settings(interval, other, count, clock);
        }

        public Settings withCount(long other) {
            return new Settings(interval, capacity, other, clock);
        }

        public Settings withClock(InstantSource other) {
            return new Settings(interval, capacity, count, other);
        }
    }

    private final Settings settings;
    private final List<MeterReader> readers = new ArrayList<>();
    private final Map<String, MeterReader> readersByName = new HashMap<>();
    private final Set<PolledBus> retrying = ConcurrentHashMap.newKeySet();
    private final BusOverloads overloads = new BusOverloads();
    private final Thread timer;
    private final LongAdder skippedForBus = new LongAdder();
    private final LongAdder skippedForConsumer = new LongAdder();
    private volatile boolean closed;

    // Guarded by this.
    private final Queue<Poll> waiting = new ArrayDeque<>();
    private long waitingReadings;
    private int unfinishedJobs;
    private long pausedUntil = System.nanoTime();

    private MeterPoller(EnergyMetersDriver driver, List<MeterEntry> meters, Settings settings) {
        this.settings = settings;
        var factory = new MeterReaderFactory(driver);
        var throttle = new PollThrottle(MOST_POLLS_AT_ONCE);
        var buses = new HashMap<String, PolledBus>();
        var lanes = new HashMap<PolledBus, PollThrottle.BusLane>();
        var jobs = new ArrayList<MeterJob>(meters.size());
        for (MeterEntry entry : meters) {
            Duration interval = requireNonNullElse(entry.interval(), settings.interval());
            var meter = new PolledMeter(
                    entry, factory.readerOf(entry), PollTimetable.scheduleAt(jobs.size(), meters.size(), interval));
            PolledBus bus = buses.computeIfAbsent(factory.busOf(entry), name -> new PolledBus(name, System::nanoTime));
            bus.add(meter);
            readers.add(meter.reader());
            readersByName.put(entry.name(), meter.reader());
            jobs.add(new MeterJob(meter, bus, lanes.computeIfAbsent(bus, first -> throttle.newLane())));
        }
        unfinishedJobs = jobs.size();
        var timetable = new PollTimetable(jobs, new ClockStepDetector(settings.clock(), System::nanoTime));
        timer = DaemonThreads.named("poller").newThread(() -> keep(timetable));
    }

    /** Starts polling and returns at once. A meter that cannot be reached gives failed readings until it can. */
    public static MeterPoller start(EnergyMetersDriver driver, List<MeterEntry> meters, Settings settings) {
        var poller = new MeterPoller(driver, meters, settings);
        poller.timer.start();
        return poller;
    }

    /** All polls that are waiting, oldest first. Empty if none comes within the time-out, or none will ever come. */
    public synchronized List<Poll> take(Duration timeout) throws InterruptedException {
        awaitPolls(timeout);
        var taken = new ArrayList<>(waiting);
        waiting.clear();
        waitingReadings = 0;
        return taken;
    }

    /** Returns when a poll waits, none will ever come, or the time is up. */
    public synchronized void awaitPolls(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (waiting.isEmpty() && !isFinished() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Skips polls for so long from now, as if the consumer were too far behind. */
    public synchronized void pauseFor(Duration time) {
        pausedUntil = System.nanoTime() + time.toNanos();
    }

    /** How many polls wait to be taken. */
    public synchronized int waitingPolls() {
        return waiting.size();
    }

    /** Whether the count is reached or the poller closed, and everything has been taken. */
    public synchronized boolean isFinished() {
        return waiting.isEmpty() && (closed || unfinishedJobs == 0);
    }

    /** Polls that were skipped because the meter's last one was still running, or this program was held up. */
    public long skippedForBus() {
        return skippedForBus.sum();
    }

    /** Polls that were skipped because the capacity was used up. */
    public long skippedForConsumer() {
        return skippedForConsumer.sum();
    }

    /** What was measured on the bus that is furthest behind, if any has more polls than it can carry. */
    Optional<String> overload() {
        return overloads.describeWorst();
    }

    /** What the driver has counted for a meter of the list. Touches no bus, and is empty while not connected. */
    public CompletableFuture<List<Reading>> linkHealth(String meterName) {
        MeterReader reader = readersByName.get(meterName);
        return reader == null ? completedFuture(List.of()) : reader.linkHealth();
    }

    /** Stops polling and closes the connections. What is waiting can still be taken. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        LockSupport.unpark(timer);
        readers.forEach(MeterReader::close);
    }

    private void keep(PollTimetable timetable) {
        long lastTick = System.nanoTime();
        while (!closed && !timetable.isEmpty()) {
            long idle = LONGEST_SLEEP_MILLIS;
            try {
                idle = Math.min(timetable.runNext(), retrying.isEmpty() ? LONGEST_SLEEP_MILLIS : RETRY_TICK_MILLIS);
                if (idle > 0 && System.nanoTime() - lastTick >= TimeUnit.MILLISECONDS.toNanos(RETRY_TICK_MILLIS)) {
                    lastTick = System.nanoTime();
                    idle = 0;
                    List.copyOf(retrying).forEach(this::retryOn);
                }
            } catch (Throwable e) {
                UnexpectedErrors.report(e);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(idle));
        }
    }

    private void retryOn(PolledBus bus) {
        // Removed first, so that a poll which misses meanwhile puts the bus back for good.
        retrying.remove(bus);
        if (!isFull()) {
            bus.beginRetry(settings.clock().millis()).ifPresent(retry -> run(retry, bus));
        }
        if (bus.mayRetry()) {
            retrying.add(bus);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a read never fails
    private void run(PolledBus.Attempt retry, PolledBus bus) {
        retry.meter().reader().readWithoutBackOff().thenAccept(readings -> {
            bus.endRetry(retry, PollOutcome.of(readings));
            List<Reading> news = newsInRetry(readings);
            if (!news.isEmpty()) {
                deliver(retry.meter(), news);
            }
        });
    }

    /** The missed poll has told of the failures. But a discontinuity is told only once, with or without values. */
    static List<Reading> newsInRetry(List<Reading> readings) {
        if (PollOutcome.of(readings).values() > 0) {
            return readings.stream().filter(Reading::isOk).toList();
        }
        return readings.stream().anyMatch(Reading::isDiscontinuity) ? readings : List.of();
    }

    private synchronized boolean isFull() {
        return waitingReadings >= settings.capacity() || pausedUntil - System.nanoTime() > 0;
    }

    private synchronized void deliver(PolledMeter meter, List<Reading> readings) {
        // A read that close() cut short says nothing about the meter.
        if (!closed) {
            waiting.add(new Poll(meter.entry(), List.copyOf(readings)));
            waitingReadings += readings.size();
            notifyAll();
        }
    }

    private synchronized void end(MeterJob job, boolean last) {
        job.reading = false;
        unfinishedJobs -= last ? 1 : 0;
        notifyAll();
    }

    private final class MeterJob implements PollTimetable.PollJob {

        private final PolledMeter meter;
        private final PolledBus bus;
        private final PollThrottle.BusLane lane;
        private long turns;
        private long started;
        private volatile boolean reading;

        MeterJob(PolledMeter meter, PolledBus bus, PollThrottle.BusLane lane) {
            this.meter = meter;
            this.bus = bus;
            this.lane = lane;
        }

        @Override
        public PollSchedule schedule() {
            return meter.schedule();
        }

        @Override
        public boolean onDue(long missed) {
            skippedForBus.add(missed);
            turns++;
            if (reading) {
                // The second turn can come a moment after the first, whose poll then serves both.
                skippedForBus.add(turns == 2 ? 0 : 1);
            } else if (isFull()) {
                skippedForConsumer.increment();
            } else {
                // Made first, so that a full heap cannot leave the meter marked as being read.
                Supplier<CompletableFuture<Void>> poll = this::start;
                started++;
                reading = true;
                lane.submit(poll);
            }
            return started < settings.count();
        }

        private CompletableFuture<Void> start() {
            boolean last = started == settings.count();
            try {
                PolledBus.Attempt poll = bus.beginPoll(meter, settings.clock().millis());
                // The last retry may have begun a pause of the driver that reaches beyond this poll.
                return (meter.isRetried()
                                ? meter.reader().readWithoutBackOff()
                                : meter.reader().read())
                        .handle((readings, failure) -> {
                            try {
                                conclude(poll, readings, last);
                            } catch (Throwable e) {
                                lose(e, last);
                            }
                            return null;
                        });
            } catch (Throwable e) {
                lose(e, last);
                return completedFuture(null);
            }
        }

        private void conclude(PolledBus.Attempt poll, List<Reading> readings, boolean last) {
            if (bus.endPoll(poll, PollOutcome.of(readings), !last)) {
                retrying.add(bus);
            }
            bus.takeMeasuredLoad().ifPresent(load -> overloads.note(bus.name(), load));
            synchronized (MeterPoller.this) {
                deliver(meter, readings);
                end(this, last);
            }
        }

        /** The poll broke off, as it does when the heap is full, and counts as skipped. */
        private void lose(Throwable cause, boolean last) {
            UnexpectedErrors.report(cause);
            skippedForBus.increment();
            end(this, last);
        }
    }
}
