package dev.energymeters.benchmarks.fleet;

import dev.energymeters.benchmarks.harness.BenchmarkOptions;
import dev.energymeters.benchmarks.harness.ChildJvm;
import dev.energymeters.benchmarks.harness.MarkdownReport;
import dev.energymeters.benchmarks.workload.RegisterServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code energymeters poll} with a long meter list, as a process whose output is checked line by line. */
public final class PollScenario {

    private static final String MAIN = "dev.energymeters.cli.Main";
    /** The first polls connect and identify, and the next ones come early, to get onto the clock's multiples. */
    private static final int START_UP_PERIODS = 2;

    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final Pattern FULL_COLLECTION = Pattern.compile("Pause Full.*->(\\d+)M");

    /** What the {@code energymeters} script chooses, unless the user names another. */
    private static final String LAUNCHERS_COLLECTOR = "-XX:+UseSerialGC";

    private final BenchmarkOptions options;

    public PollScenario(BenchmarkOptions options) {
        this.options = options;
    }

    public void run() throws IOException, InterruptedException {
        MarkdownReport.paragraph(
                "`energymeters poll` with a list of %,d meters on %,d endpoints, their main values every %s, as JSON"
                        + " into a pipe, with %s and the launcher's collector. The measured %d periods begin %d after"
                        + " the last meter's first reading."
                        + " The process that checks the output shares the machine.",
                options.meters,
                FleetScenario.endpoints(options.meters),
                MarkdownReport.seconds(options.period),
                FleetScenario.FLAGS.get(0),
                options.pollPeriods,
                START_UP_PERIODS - 1);
        Path list = Files.createTempFile("meters", ".csv");
        Path gcLog = Files.createTempFile("gc", ".log");
        try (ChildJvm server = RegisterServer.launch(FleetScenario.endpoints(options.meters))) {
            List<String> ports = server.answer();
            Stream<String> rows =
                    IntStream.range(0, options.meters).mapToObj(i -> i + "," + FleetScenario.url(ports, i));
            Files.write(list, Stream.concat(Stream.of("name,connection"), rows).toList());
            Process poll = launch(list, gcLog);
            try {
                measure(poll, gcLog);
            } finally {
                poll.destroy();
                poll.waitFor(20, TimeUnit.SECONDS);
                poll.destroyForcibly();
            }
        } finally {
            Files.delete(list);
            Files.delete(gcLog);
        }
    }

    private Process launch(Path list, Path gcLog) throws IOException {
        var command = new ArrayList<>(List.of(ChildJvm.tool("java"), "-Xlog:gc:file=" + gcLog + "::filecount=0"));
        command.addAll(options.withOurFlags(FleetScenario.FLAGS));
        if (command.stream().noneMatch(flag -> flag.matches("-XX:\\+Use.*GC"))) {
            command.add(LAUNCHERS_COLLECTOR);
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN));
        command.addAll(List.of("poll", list.toString(), "--interval", options.period.toMillis() + "ms"));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private void measure(Process poll, Path gcLog) throws IOException, InterruptedException {
        long launched = System.currentTimeMillis();
        var output = new PollOutput(options.meters, poll.inputReader(StandardCharsets.UTF_8));
        long allRead = output.awaitAllMeters(PATIENCE);
        long period = options.period.toMillis();
        long from = (allRead / period + START_UP_PERIODS) * period;
        long until = from + options.pollPeriods * period;
        output.count(from, until);
        sleepUntil(from);
        Duration cpuBefore = cpu(poll);
        sleepUntil(until);
        Duration cpu = cpu(poll).minus(cpuBefore);
        // Readings of the measured time may still be on their way.
        sleepUntil(until + period / 2);
        long threads = jcmd(poll, "Thread.print")
                .filter(line -> line.startsWith("\"energymeters-"))
                .count();
        long heap = heapMebibytes(poll, gcLog);
        PollOutput.OutputAccount account = output.account(options.pollPeriods);

        MarkdownReport.header("figure | measured");
        MarkdownReport.row("from the launch until every meter has been read | %.1f s", (allRead - launched) / 1e3);
        MarkdownReport.row("polls expected | %,d", (long) options.meters * options.pollPeriods);
        MarkdownReport.row("missed: expected minus delivered, meter by meter | %,d", account.missed());
        MarkdownReport.row("readings delivered | %,d", account.delivered());
        MarkdownReport.row("readings that failed | %,d", account.failed());
        MarkdownReport.row("readings with a wrong value, from the start | %,d", account.wrong());
        MarkdownReport.row("CPU a poll | %,.0f us", cpu.toNanos() / 1e3 / Math.max(1, account.polls()));
        MarkdownReport.row("heap in use after a collection | %d MiB", heap);
        MarkdownReport.row("threads of the driver and the poller | %d", threads);
        if (account.wrong() > 0) {
            throw new IOException("poll wrote wrong values.");
        }
    }

    private static long heapMebibytes(Process poll, Path gcLog) throws IOException {
        jcmd(poll, "GC.run").close();
        return FULL_COLLECTION
                .matcher(Files.readString(gcLog))
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new IOException("poll has ended, or did not collect its garbage."));
    }

    private static Stream<String> jcmd(Process process, String command) throws IOException {
        Process jcmd = new ProcessBuilder(ChildJvm.tool("jcmd"), String.valueOf(process.pid()), command).start();
        return new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines();
    }

    private static Duration cpu(Process process) throws IOException {
        return process.info().totalCpuDuration().orElseThrow(() -> new IOException("poll has ended."));
    }

    private static void sleepUntil(long epochMillis) throws InterruptedException {
        Thread.sleep(Math.max(0, epochMillis - System.currentTimeMillis()));
    }
}
