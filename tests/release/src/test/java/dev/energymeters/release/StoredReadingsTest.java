package dev.energymeters.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.energymeters.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The spool and the table that each release wrote open whole. What that release printed tells what they hold. */
class StoredReadingsTest {

    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String ROWS_AS_PRINTED = """
            SELECT labels || jsonb_build_object(
                'timestamp', to_char(timestamp AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'), 'meter', meter,
                'tag', tag, 'value', value, 'text', text, 'unit', unit, 'status', status, 'error', error)
            FROM readings""";

    @TempDir
    Path folder;

    static List<Path> releases() throws IOException {
        try (Stream<Path> releases = Files.list(Path.of("stored"))) {
            return releases.toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aSpoolIsDeliveredWholeAndInOrder(Path release) throws Exception {
        try (var broker = new ListeningBroker()) {
            var expected = new ArrayList<>(Files.readAllLines(release.resolve("spool.jsonl")));
            expected.addAll(pollWithSpoolOf(release, "--mqtt=" + broker.url()));

            assertThat(broker.payloads())
                    .filteredOn(payload -> payload.startsWith("{"))
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aTableKeepsItsRowsAndTakesNewOnesOnce(Path release) throws Exception {
        assumeTrue(ScratchPostgres.IS_AVAILABLE, "Needs -Dservers and Debian's postgresql");
        try (var postgres = new ScratchPostgres()) {
            postgres.sql(Files.readString(release.resolve("table.sql")));
            var expected = new ArrayList<>(Files.readAllLines(release.resolve("table.jsonl")));
            expected.addAll(Files.readAllLines(release.resolve("spool.jsonl")));

            expected.addAll(pollWithSpoolOf(release, "--postgres=" + postgres.url()));
            expected.addAll(pollWithSpoolOf(release, "--postgres=" + postgres.url()));

            assertThat(parsed(postgres.sql(ROWS_AS_PRINTED))).containsExactlyInAnyOrderElementsOf(parsed(expected));
        }
    }

    static List<Path> histories() throws IOException {
        return releases().stream()
                .map(release -> release.resolve("history.db"))
                .filter(Files::exists)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("histories")
    void aHistoryGivesTheSameReport(Path history) throws Exception {
        Path copy = Files.copy(history, folder.resolve("history.db"));
        try (var report = new CommandProcess(folder, "report", copy.toString(), "--zone=UTC", "--format=csv")) {
            assertThat(report.allLines())
                    .hasSizeGreaterThan(1)
                    .isEqualTo(Files.readAllLines(history.resolveSibling("history.csv")));
        }
    }

    @ParameterizedTest
    @MethodSource("histories")
    void aHistoryTakesNewReadingsAndKeepsItsOwn(Path history) throws Exception {
        Path copy = Files.copy(history, folder.resolve("history.db"));
        try (Simulator simulator = Simulator.builder().meter(1, "u289b").start()) {
            Path list = Files.writeString(
                    folder.resolve("meters.csv"),
                    "name,connection,tags\nLater," + simulator.url(1) + "&request-timeout=30000,ActiveEnergy\n");
            try (var poll = new CommandProcess(
                    folder, "poll", list.toString(), "--count=2", "--interval=200ms", "--history=" + copy)) {
                assertThat(poll.exitCode()).isZero();
            }
        }
        try (var report = new CommandProcess(folder, "report", copy.toString(), "--zone=UTC", "--format=csv")) {
            assertThat(report.allLines())
                    .containsAll(Files.readAllLines(history.resolveSibling("history.csv")))
                    .anyMatch(line -> line.startsWith("Later,"));
        }
    }

    /** Polls once with a fresh copy of the spool, and returns the new readings. */
    private List<String> pollWithSpoolOf(Path release, String output) throws Exception {
        Path run = Files.createTempDirectory(folder, "run");
        try (Stream<Path> files = Files.walk(release.resolve("spool"))) {
            for (Path file : files.toList()) {
                Files.copy(file, run.resolve(release.relativize(file)));
            }
        }
        try (Simulator simulator = Simulator.builder().meter(1, "u289b").start()) {
            Path list = Files.writeString(
                    run.resolve("meters.csv"),
                    "name,connection,tags\nLater," + simulator.url(1) + "&request-timeout=30000,ModbusAddress\n");
            try (var poll = new CommandProcess(
                    run, "poll", list.toString(), "--count=1", "--format=json", "--spool=" + run + "/spool", output)) {
                assertThat(poll.exitCode()).isZero();
                return poll.lines();
            }
        }
    }

    private static List<JsonNode> parsed(List<String> lines) throws IOException {
        return JSON.readerFor(JsonNode.class)
                .<JsonNode>readValues(String.join("\n", lines))
                .readAll();
    }
}
