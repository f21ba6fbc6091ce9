package dev.energymeters.consumption.internal.history;

import dev.energymeters.consumption.internal.source.CounterSource;
import dev.energymeters.consumption.internal.source.SourceException;
import dev.energymeters.outputs.internal.server.OutputSetupException;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.spi.internal.DaemonThreads;
import dev.energymeters.spi.internal.UnexpectedErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Keeps polls in a history. It writes once a minute, on a thread of its own, and keeps what it cannot write for later. */
public final class HistoryRecorder implements AutoCloseable {
    private static final Duration BETWEEN_WRITES = Duration.ofMinutes(1);

    /** So that a new history can be looked at, and a program that is killed again and again still keeps one. */
    private static final Duration BEFORE_FIRST_WRITE = Duration.ofSeconds(3);

    private final Path file;
    private final Consumer<String> log;
    private final ScheduledThreadPoolExecutor timer = DaemonThreads.timer("history");

    /** Guarded by itself. */
    private final Map<String, MeterBuffer> buffers = new LinkedHashMap<>();

    // Guarded by this.
    private final List<MeterUpdate> unwritten = new ArrayList<>();
    private String problem = "";

    private HistoryRecorder(Path file, Consumer<String> log) {
        this.file = file;
        this.log = log;
    }

    /** Throws {@link SourceException} for a file that is no history, or whose folder is missing. A disk that fails is waited out. */
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the timer
    public static HistoryRecorder start(Path file, Consumer<String> log) {
        var recorder = new HistoryRecorder(file, log);
        try {
            if (Files.isDirectory(file)) {
                throw new SourceException("It is a folder.");
            }
            if (!Files.isDirectory(file.toAbsolutePath().resolve("..").normalize())) {
                throw new SourceException("Its folder does not exist.");
            }
            if (file.toFile().length() > 0 && !HistoryFile.isSqlite(file)) {
                throw new SourceException("It is another kind of file, and was left as it is.");
            }
            HistoryFile.open(file, true).close();
        } catch (IOException e) {
            recorder.fail(OutputSetupException.describe(e) + ".");
        } catch (SQLException e) {
            recorder.fail(HistoryFile.explain(e));
        }
        recorder.timer.scheduleWithFixedDelay(
                () -> UnexpectedErrors.survive(recorder::write),
                BEFORE_FIRST_WRITE.toMillis(),
                BETWEEN_WRITES.toMillis(),
                TimeUnit.MILLISECONDS);
        return recorder;
    }

    /** Never waits for the disk. */
    public void add(String meter, List<Reading> poll, Map<String, String> labels) {
        synchronized (buffers) {
            buffers.computeIfAbsent(meter, MeterBuffer::new).add(poll, labels);
        }
    }

    /** The file, with what has not been written to it yet. */
    public CounterSource openWithNewest() {
        return new LiveHistory(new HistorySource(file), meter -> {
            synchronized (buffers) {
                return Optional.ofNullable(buffers.get(meter)).map(MeterBuffer::peek);
            }
        });
    }

    /** Whether the last write failed. After {@link #close}, readings are then lost. */
    public synchronized boolean isFailing() {
        return !problem.isEmpty();
    }

    /** Writes now. */
    public synchronized void write() {
        // While nothing can be written, the buffers keep it, and take far less room than an update for each minute.
        if (unwritten.isEmpty() || writeUnwritten()) {
            synchronized (buffers) {
                buffers.values().forEach(buffer -> buffer.take().ifPresent(unwritten::add));
            }
            writeUnwritten();
        }
    }

    @Override
    public void close() {
        timer.shutdown();
        write();
        if (isFailing()) {
            log.accept("The history " + file + " lacks the readings since it could last be written.");
        }
    }

    private boolean writeUnwritten() {
        if (unwritten.isEmpty()) {
            return true;
        }
        try (var writer = new HistoryWriter(file)) {
            writer.write(unwritten);
        } catch (SQLException | SourceException e) {
            fail(e instanceof SQLException sql ? HistoryFile.explain(sql) : String.valueOf(e.getMessage()));
            return false;
        }
        unwritten.clear();
        if (!problem.isEmpty()) {
            log.accept("The history " + file + " can be written again, and lacks nothing.");
            problem = "";
        }
        return true;
    }

    private synchronized void fail(String reason) {
        if (!reason.equals(problem)) {
            log.accept("Cannot write the history " + file + ". " + reason + " Its readings wait in memory.");
        }
        problem = reason;
    }
}
