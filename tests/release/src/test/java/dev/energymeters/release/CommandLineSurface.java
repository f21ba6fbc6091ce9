package dev.energymeters.release;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.energymeters.simulator.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command line's flags, exit codes, output fields and metrics, and what it reads for users' meter lists. */
final class CommandLineSurface {

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern COMPLETION_FUNCTION = Pattern.compile("function _picocli_(\\w+)\\(\\).*");
    private static final Pattern COMPLETION_FLAGS = Pattern.compile("\\s*local (flag|arg)_opts=\"(.+)\"");
    private static final Pattern METRIC_LABEL = Pattern.compile("(\\w+)=\"");
    private static final List<String> LOADS = List.of("steady", "house", "solar", "charger", "heaters", "generator");
    private static final String SAMPLE_PORT = "50200";
    private static final String READINGS = "stored/0.2.0/table.jsonl";
    private static final String COUNTS = "samples/counts.csv";
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private interface Observation {
        void make() throws Exception;
    }

    private final Offers offers;
    private final Simulator simulator;
    private final Path folder;
    private final String url;

    CommandLineSurface(Offers offers, Simulator simulator, Path folder) {
        this.offers = offers;
        this.simulator = simulator;
        this.folder = folder;
        this.url = simulator.url(1) + "&request-timeout=30000";
    }

    void add(Path sampleLists) throws Exception {
        String list = Files.writeString(
                        folder.resolve("all.csv"),
                        "name,connection,tags\nMain," + url + ",*\nHall," + simulator.url(2)
                                + "&request-timeout=30000,ApparentEnergy\n")
                .toString();
        var observations = new ArrayList<Observation>(List.of(
                this::addFlags,
                () -> addMetrics(list),
                () -> addColumns("poll", "poll", list, "--count", "1", "--format", "csv"),
                () -> addKeys("read", "read", url, "ActiveEnergy", "--format", "json"),
                () -> addColumns("read", "read", url, "Voltage*", "Temperature", "--format", "csv"),
                () -> addKeys("scan", "scan", url, "--units", "1", "--format", "json"),
                () -> addColumns("scan", "scan", url, "--units", "1", "--format", "csv"),
                () -> addKeys("tags", "tags", "--format", "json"),
                () -> addColumns("tags MODEL", "tags", "u289b", "--format", "csv"),
                () -> addKeys("registers", "registers", url, "holding", "4267", "2", "--format", "json"),
                () -> addColumns("registers", "registers", url, "holding", "4267", "2", "--format", "csv"),
                () -> addExitCode(
                        "a warning of poll --check",
                        "poll",
                        sampleLists.resolve("labels.csv").toString(),
                        "--check"),
                () -> addKeys("report", "report", READINGS, "--format", "json"),
                () -> addColumns("report", "report", READINGS, "--format", "csv"),
                () -> addColumns("report --by site", "report", READINGS, "--by", "site", "--format", "csv"),
                this::addDiscontinuity,
                this::addLoads,
                this::addMqtt,
                () -> addExitCode("an unknown option", "read", url, "--no-such-option"),
                () -> addExitCode("a closed port", "read", "energymeters:tcp://127.0.0.1:" + CommandProcess.freePort()),
                this::addInterruption));
        Stream.of("15min", "hour", "day", "month").forEach(period -> observations.add(() -> addReport(period)));
        try (Stream<Path> samples = Files.list(sampleLists)) {
            samples.forEach(sample -> observations.add(() -> addReadings(sample)));
        }
        ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            for (Future<?> made :
                    pool.invokeAll(observations.stream().map(this::task).toList())) {
                made.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    private Callable<Offers> task(Observation observation) {
        return () -> {
            observation.make();
            return offers;
        };
    }

    /** The completion script names every command and flag, at the cost of one JVM. */
    private void addFlags() throws Exception {
        String command = "";
        for (String line : run("completion")) {
            Matcher function = COMPLETION_FUNCTION.matcher(line);
            Matcher flags = COMPLETION_FLAGS.matcher(line);
            if (function.matches()) {
                command = function.group(1).replace('_', ' ');
            } else if (flags.matches()) {
                List<String> names = List.of(flags.group(2).replace("'", "").split(" "));
                offers.addAll(command, flags.group(1).equals("flag") ? "flag" : "option", names);
            }
        }
    }

    private void addExitCode(String cause, String... arguments) throws Exception {
        try (var process = new CommandProcess(folder, arguments)) {
            offers.add("energymeters", "exit code " + process.exitCode(), cause);
        }
    }

    private void addInterruption() throws Exception {
        try (Simulator silent = Simulator.builder().start();
                var read = new CommandProcess(folder, "read", silent.url(1) + "&request-timeout=600000")) {
            await().atMost(PATIENCE)
                    .failFast("read ended", read::hasEnded)
                    .until(() -> !silent.requests().isEmpty());
            offers.add("energymeters", "exit code " + read.terminate(), "an interrupted read");
        }
    }

    /** The reading by which users' programs learn that a step must not be billed. */
    private void addDiscontinuity() throws Exception {
        try (Simulator swapped = Simulator.builder().meter(1, "finder7e23").start()) {
            Path list = Files.writeString(
                    folder.resolve("swap.csv"),
                    "name,connection,tags\nMain," + swapped.url(1)
                            + "&request-timeout=30000&identity-max-age=0,ActiveEnergy\n");
            try (var poll = new CommandProcess(folder, "poll", list.toString(), "--interval=200ms")) {
                awaitLine(poll, "ActiveEnergy");
                swapped.meter(1).set("SerialNumber", "12345678");
                JsonNode told = JSON.readTree(awaitLine(poll, "12345678"));
                offers.add(
                        "energymeters poll",
                        "another meter reads " + told.path("status").asText(),
                        told.path("tag").asText());
            }
        }
    }

    private static String awaitLine(CommandProcess poll, String part) {
        return await().atMost(PATIENCE)
                .failFast("poll ended", poll::hasEnded)
                .until(
                        () -> poll.lines().stream()
                                .filter(line -> line.contains(part))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** {@code simulate --load} hands its value to this method. */
    private void addLoads() throws IOException {
        try (Simulator loaded = Simulator.builder().meter(1, "u289b").start()) {
            for (String load : LOADS) {
                loaded.meter(1).load(load);
                offers.add("energymeters simulate", "load", load);
            }
        }
    }

    /** What is billed from fixed readings. The note is prose, and may change. */
    private void addReport(String period) throws Exception {
        for (String line : run("report", COUNTS, "--per=" + period, "--zone=Europe/Berlin", "--format=json")) {
            JsonNode row = JSON.readTree(line);
            offers.add(
                    "sample counts.csv per " + period,
                    row.path("quality").asText(),
                    Stream.of("from", "start", "used", "peak")
                            .map(key -> key + "=" + row.path(key).asText())
                            .collect(Collectors.joining(" ")));
        }
    }

    private void addKeys(String command, String... arguments) throws Exception {
        for (String line : run(arguments)) {
            JSON.readTree(line)
                    .fieldNames()
                    .forEachRemaining(key -> offers.add("energymeters " + command, "JSON key", key));
        }
    }

    /** With their numbers, since scripts cut columns by position. */
    private void addColumns(String command, String... arguments) throws Exception {
        try (var process = new CommandProcess(folder, arguments)) {
            int exitCode = process.exitCode();
            String[] columns = process.lines().stream().findFirst().orElse("").split(",");
            for (int i = 0; i < columns.length; i++) {
                offers.add("energymeters " + command, "CSV column", (i + 1) + " " + columns[i]);
            }
            if (command.equals("read")) {
                offers.add("energymeters", "exit code " + exitCode, "a tag that the meter lacks");
            }
        }
    }

    private void addMetrics(String list) throws Exception {
        String port = String.valueOf(CommandProcess.freePort());
        try (var poll = new CommandProcess(folder, "poll", list, "--format", "influx", "--prometheus", port)) {
            List<String> scraped = await().atMost(PATIENCE)
                    .failFast("poll ended", poll::hasEnded)
                    .ignoreExceptions()
                    .until(() -> scrape(port), lines -> hasReadings(lines) && hasReadings(written(poll)));
            for (String line : scraped) {
                if (line.startsWith("# TYPE ")) {
                    offers.add("metrics", line.split(" ")[3], line.split(" ")[2]);
                } else if (!line.startsWith("#")) {
                    METRIC_LABEL
                            .matcher(line)
                            .results()
                            .forEach(label -> offers.add("metrics", "label " + label.group(1), line.split("\\{")[0]));
                }
            }
            offers.add("energymeters", "exit code " + poll.terminate(), "a poll that is stopped");
            poll.lines().forEach(this::addLineProtocol);
        }
    }

    /** Home Assistant knows a sensor, and its history, by the discovery message. */
    private void addMqtt() throws Exception {
        Path list = Files.writeString(
                folder.resolve("mqtt.csv"), "name,connection,tags\nHall/2," + url + ",ActiveEnergy Frequency\n");
        try (var broker = new ListeningBroker()) {
            run("poll", list.toString(), "--count", "1", "--mqtt", broker.url(), "--home-assistant");
            for (Map.Entry<String, String> message : broker.messages().entrySet()) {
                offers.add("MQTT", "topic", message.getKey());
                if (message.getKey().endsWith("/config")) {
                    JsonNode sensor = JSON.readTree(message.getValue());
                    Stream.of("unique_id", "state_topic", "state_class", "device_class", "unit_of_measurement")
                            .forEach(key -> offers.add(
                                    "MQTT " + message.getKey(),
                                    key,
                                    sensor.required(key).asText()));
                }
            }
        }
    }

    private static List<String> written(CommandProcess poll) {
        try {
            return poll.lines();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean hasReadings(List<String> lines) {
        return Stream.of("Frequency", "ApparentEnergy")
                .allMatch(tag -> lines.stream().anyMatch(line -> line.contains(tag) && !line.startsWith("#")));
    }

    private void addLineProtocol(String line) {
        String[] tagsAndFields = line.replaceAll("\\\\.|\"[^\"]*\"", "").split(" ");
        offers.add("line protocol", "measurement", line.split(",")[0]);
        offers.addAll("line protocol", "tag", keys(tagsAndFields[0]));
        offers.addAll("line protocol", "field", keys(tagsAndFields[1]));
    }

    private static List<String> keys(String pairs) {
        return Pattern.compile("\\w+(?==)")
                .matcher(pairs)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private void addReadings(Path sample) throws Exception {
        String subject = "sample " + sample.getFileName();
        Path list = Files.write(folder.resolve(sample.getFileName()), withPort(Files.readAllBytes(sample)));
        for (String line : run("poll", list.toString(), "--count", "1")) {
            JsonNode reading = JSON.readTree(line);
            String meter = reading.path("meter").asText();
            offers.add(
                    subject,
                    meter + " reads " + reading.path("status").asText(),
                    reading.path("tag").asText());
            reading.fieldNames().forEachRemaining(key -> {
                if (Set.of("timestamp", "meter", "tag", "value", "text", "unit", "status", "error")
                        .contains(key)) {
                    offers.add("energymeters poll", "JSON key", key);
                } else {
                    offers.add(subject, meter + " has", key + "=" + reading.get(key));
                }
            });
            if (reading.path("tag").asText().startsWith("ModbusAddress")) {
                offers.add(subject, meter + " has", "the unit " + reading.path("value"));
            }
        }
    }

    /** Leaves all other bytes as they are, in an 8-bit encoding or in UTF-16. */
    private byte[] withPort(byte[] sample) {
        String port = String.valueOf(simulator.port());
        return new String(sample, StandardCharsets.ISO_8859_1)
                .replace(SAMPLE_PORT, port)
                .replace(String.join("\0", SAMPLE_PORT.split("")), String.join("\0", port.split("")))
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    private List<String> run(String... arguments) throws Exception {
        try (var process = new CommandProcess(folder, arguments)) {
            return process.allLines();
        }
    }

    private static List<String> scrape(String port) throws IOException {
        try (InputStream page =
                URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
            return new String(page.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
    }
}
