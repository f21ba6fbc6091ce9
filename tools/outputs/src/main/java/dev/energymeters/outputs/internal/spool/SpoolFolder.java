package dev.energymeters.outputs.internal.spool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.energymeters.outputs.internal.server.Destination;
import dev.energymeters.outputs.internal.server.OutputSetupException;
import dev.energymeters.spi.internal.SafeText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@code --spool} names. It has a folder for each output, and belongs to one program at a time. One that
 * cannot be written is read all the same, and tried again from then on.
 */
public final class SpoolFolder implements AutoCloseable {
    private static final String FORMAT_FILE = "energymeters-spool";
    private static final String FORMAT = "format 1";

    private final Path folder;
    private final long limit;
    private final List<SpoolWriter> writers = new ArrayList<>();

    /** The folders of outputs that this run does not have. */
    private final Map<OutputFolder, SegmentFiles> unused = new LinkedHashMap<>();

    private @Nullable FileChannel lock;

    private SpoolFolder(Path folder, long limit) {
        this.folder = folder;
        this.limit = limit;
    }

    /**
     * Takes the spool for this program, and creates it if it is missing.
     *
     * @param limit in bytes, for each output
     */
    public static SpoolFolder open(Path folder, long limit, List<Destination> destinations, Consumer<String> log) {
        var spool = new SpoolFolder(folder, limit);
        try {
            spool.claimIfWritable();
            spool.findUnused(destinations, log);
            return spool;
        } catch (IOException e) {
            log.accept("Cannot read the spool: " + OutputSetupException.describe(e) + ".");
            return spool;
        } catch (RuntimeException e) {
            spool.close();
            throw e;
        }
    }

    /** What earlier runs left for a destination. From now on it is saved by itself. */
    public Backlog backlogOf(Destination destination, long memoryLimit, Consumer<String> log) {
        OutputFolder own = OutputFolder.of(destination, folder);
        try {
            claim();
            if (own.exists()) {
                takeBack(own, log);
            } else {
                create(own, destination, log);
            }
        } catch (IOException e) {
            // Its writer tries again, and says so.
        }
        try {
            var backlog = new Backlog(new SegmentFiles(own.path(), limit), memoryLimit, log);
            var writer = new SpoolWriter(backlog, () -> prepare(own, destination), log);
            writers.add(writer);
            writer.start();
            return backlog;
        } catch (IOException e) {
            log.accept("Cannot read the spool: " + OutputSetupException.describe(e) + ". This run does without it.");
            return Backlog.inMemory(memoryLimit, log);
        }
    }

    /** Saves all that waits, also if this thread is interrupted, and lets another program have the spool. */
    @Override
    public void close() {
        writers.forEach(SpoolWriter::stop);
        try {
            if (lock != null) {
                lock.close();
            }
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private void claimIfWritable() throws IOException {
        try {
            claim();
        } catch (IOException e) {
            if (Stream.iterate(folder, Objects::nonNull, Path::getParent).anyMatch(Files::isRegularFile)) {
                throw unusable(e);
            }
            if (Files.exists(folder.resolve(FORMAT_FILE))) {
                requireKnownFormat(new String(Files.readAllBytes(folder.resolve(FORMAT_FILE)), UTF_8).trim());
            }
        }
    }

    private synchronized void claim() throws IOException {
        if (lock != null) {
            return;
        }
        Files.createDirectories(folder);
        FileChannel file = FileChannel.open(folder.resolve(FORMAT_FILE), CREATE, READ, WRITE);
        try {
            if (!tryLock(file)) {
                throw new OutputSetupException(
                        "Another poll is using the spool " + folder + ". Give each its own folder.");
            }
            // Through the same channel, since closing another would give up the lock.
            ByteBuffer content = ByteBuffer.allocate(80);
            file.read(content);
            String format = UTF_8.decode(content.flip()).toString().trim();
            requireKnownFormat(format);
            if (format.isEmpty()) {
                file.write(UTF_8.encode(FORMAT + "\n"), 0);
                file.force(true);
                SegmentFiles.force(folder.toAbsolutePath().resolve(".."));
            }
            lock = file;
        } finally {
            if (lock == null) {
                file.close();
            }
        }
    }

    private void requireKnownFormat(String format) {
        if (!format.isEmpty() && !format.equals(FORMAT)) {
            throw new OutputSetupException("The spool " + folder + " has " + SafeText.quote(format) + ", and this"
                    + " version knows only " + FORMAT + ". Let the version that wrote it deliver it, or use another"
                    + " folder.");
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    /** Makes up for what could not be written at the start. */
    private void prepare(OutputFolder own, Destination destination) throws IOException {
        try {
            claim();
        } catch (OutputSetupException e) {
            throw new IOException(e.getMessage(), e);
        }
        if (!own.exists()) {
            own.writeAddress(destination.address());
        }
    }

    private void findUnused(List<Destination> destinations, Consumer<String> log) throws IOException {
        for (OutputFolder other : OutputFolder.allIn(folder)) {
            if (destinations.stream()
                    .noneMatch(each -> OutputFolder.of(each, folder).equals(other))) {
                var files = new SegmentFiles(other.path(), limit);
                unused.put(other, files);
                if (files.waiting() > 0) {
                    log.accept("The spool keeps " + LossLog.readings(files.waiting()) + " for " + other.address()
                            + ", which is no output of this run. Give that output again to deliver them, or delete "
                            + other.path() + ".");
                }
            }
        }
    }

    /** If it takes the place of one output of its kind, its URL was corrected or its server has moved. */
    private void create(OutputFolder own, Destination destination, Consumer<String> log) throws IOException {
        Files.createDirectories(own.path());
        List<OutputFolder> replaced = unused.keySet().stream()
                .filter(other -> other.isOfKind(destination.kind()))
                .toList();
        List<OutputFolder> waiting =
                replaced.stream().filter(other -> filesOf(other).waiting() > 0).toList();
        // One that took another's place has a copy of its readings already.
        List<OutputFolder> latest = waiting.stream()
                .filter(other -> waiting.stream()
                        .noneMatch(later -> later.succession().others().contains(other.name())))
                .toList();
        long ownStart = 0;
        if (latest.size() == 1 && new SegmentFiles(own.path(), limit).end() == 0) {
            filesOf(latest.get(0)).copyTo(own.path());
            ownStart = filesOf(latest.get(0)).end();
            log.accept("This output is new, and gets a copy of what waits for "
                    + latest.get(0).address() + ".");
        }
        if (!replaced.isEmpty()) {
            own.write(new OutputFolder.Succession(
                    ownStart, replaced.stream().map(OutputFolder::name).toList()));
        }
        own.writeAddress(destination.address());
    }

    /** An output that is back gets what was read for those that took its place meanwhile, as for a mistyped URL. */
    private void takeBack(OutputFolder own, Consumer<String> log) throws IOException {
        for (OutputFolder other : unused.keySet()) {
            OutputFolder.Succession succession = other.succession();
            if (succession.others().contains(own.name())) {
                if (filesOf(other).waiting() > 0 && filesOf(other).end() > succession.ownStart()) {
                    new SegmentFiles(own.path(), limit).appendFrom(filesOf(other), succession.ownStart());
                    log.accept("This output is back, and gets a copy of what was read for " + other.address() + ".");
                }
                other.write(succession.without(own));
            }
        }
    }

    private SegmentFiles filesOf(OutputFolder other) {
        return requireNonNull(unused.get(other));
    }

    private OutputSetupException unusable(IOException e) {
        return new OutputSetupException("Cannot use " + folder + " as a spool", e);
    }
}
