package dev.energymeters.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.simulator.RawDevice;
import dev.energymeters.simulator.Simulator;
import dev.energymeters.simulator.testing.Docs;
import dev.energymeters.spi.MeterFamily;
import dev.energymeters.spi.internal.format.RegisterFormats;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.types.PlcResponseCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guide to adding a meter, followed to the letter. */
class OwnMeterTest {

    private static final String GUIDE = "docs/adding-a-meter.md";
    private static final String PROPERTY = "energymeters.catalogs";

    private final ClassLoader originalLoader = Thread.currentThread().getContextClassLoader();

    @TempDir
    private Path folder;

    @AfterEach
    void restore() {
        System.clearProperty(PROPERTY);
        Thread.currentThread().setContextClassLoader(originalLoader);
    }

    private static Client connect(String url) throws Exception {
        PlcConnection connection = new EnergyMetersDriver().getConnection(url + "&request-timeout=10000");
        connection.connect();
        return new Client(connection);
    }

    /** The guide's register table: 230.5 V as a float, and 1,234,567 Wh and 65,536 Wh with the low word first. */
    private static RawDevice literalMeter(int typeCode) {
        var literal = Map.of(0x00, typeCode, 0x10, 0x4366, 0x11, 0x8000, 0x30, 0xD687, 0x31, 0x0012, 0x33, 1);
        return RawDevice.registers(
                (function, address) -> function == 3 && address <= 0x41 ? literal.getOrDefault(address, 0) : -1);
    }

    private static void assertIsRead(RawDevice device, String model) throws Exception {
        try (var simulator = Simulator.builder().device(1, device).start();
                var client = connect(simulator.url(1))) {
            assertThat(Stream.of("driver:Model", "VoltageL1", "acme:ActiveEnergyT1", "ActiveEnergy")
                            .map(client::value))
                    .containsExactly(model, "230.5", "1234.567", "1300.103");
        }
    }

    @Test
    void aCatalogInAFolderWorksInTheDriverAndTheSimulatorBesideABrokenOne() throws Exception {
        String catalog = Docs.example(GUIDE, "yaml");
        Files.writeString(folder.resolve("acme.yaml"), catalog);
        Files.writeString(
                folder.resolve("a-broken.YML"),
                catalog.replace("float32", "flaot32").replace("acme", "other"));
        Files.writeString(folder.resolve("taken.yaml"), catalog.replace("acme", "u28x"));
        System.setProperty(PROPERTY, folder + File.pathSeparator + folder.resolve("missing"));

        assertIsRead(literalMeter(0x0103), "acme-em3");
        assertThat(new EnergyMetersDriver().catalogProblems())
                .satisfiesExactly(
                        problem -> assertThat(problem).containsPattern("a-broken.YML:\\d+: Unknown format 'flaot32'"),
                        problem -> assertThat(problem).contains("taken.yaml", "'u28x' is already taken"),
                        problem -> assertThat(problem).contains("missing", "not a folder"));
        try (var simulator = Simulator.builder().meter(1, "acme-em1").start();
                var client = connect(simulator.url(1) + "&write-access=all")) {
            assertThat(client.read("Voltage").getDouble("Voltage")).isBetween(200.0, 260.0);
            assertThat(client.value("VoltageL2")).isEqualTo("NOT_FOUND");
            client.write("BaudRate", 19_200);
            assertThat(client.value("BaudRate")).isEqualTo("19200");
        }
    }

    @ParameterizedTest(name = "{2} as {3}")
    @CsvSource(delimiter = '|', textBlock = """
        em340      | TypeCode | 341    | mine   | holding, address: 0x0B, format: uint16 | identify: {Code: 341}  | ''
        em340      | TypeCode | 341    | em340  | holding, address: 0x0B, format: uint16 | title: No identify     | &model=em340
        em340      | TypeCode | 341    | gavazzi | holding, address: 0x0B, format: uint16 | title: No identify    | &model=gavazzi
        finder7m38 | Model    | IE38MD | iskra  | input, address: 1, format: text16      | identify: {Code: IE38} | ''
        finder7m38 | Model    | IE38MD | iskra  | input, address: 1, format: text16      | title: No identify     | &model=iskra
        finder7m38 | Model    | WM3-6  | iskra  | input, address: 1, format: text16      | identify: {Code: WM3}  | ''
        """)
    void aUsersCatalogWinsOverWhatWasBuiltInLater(
            String meter, String tag, String code, String name, String place, String identify, String options)
            throws Exception {
        try (var simulator = Simulator.builder().meter(1, meter).start()) {
            simulator.meter(1).set(tag, code);
            Files.writeString(folder.resolve("own.yaml"), """
                version: 1
                family: %s
                functions: [3, 4]
                models: [{name: own-model, phases: 3, %s}]
                tags: [{name: Code, table: %s}]
                """.formatted(name, identify, place));
            System.setProperty(PROPERTY, folder.toString());

            try (var client = connect(simulator.url(1) + options)) {
                assertThat(client.value("driver:Model")).isEqualTo("own-model");
                assertThat(client.value("Code")).isEqualTo(code);
            }
        }
    }

    @Test
    void zerosAreValuesWhereACatalogHasNothingThatARunningMeterWouldShow() throws Exception {
        Files.writeString(folder.resolve("pulses.yaml"), """
            version: 1
            family: pulses
            functions: 3
            models: [{name: pulse-counter, phases: 1}]
            tags:
              - {name: ActivePower, table: holding, address: 100, format: int32}
              - {name: ActiveEnergy, table: holding, address: 102, format: uint32}
            """);
        System.setProperty(PROPERTY, folder.toString());

        try (var simulator = Simulator.builder().device(1, RawDevice.zeros()).start();
                var client = connect(simulator.url(1) + "&model=pulses")) {
            assertThat(Stream.of("ActivePower", "ActiveEnergy").map(client::value))
                    .containsExactly("0", "0");
        }
    }

    @Test
    void aCatalogInAJarIsFound() throws Exception {
        Path jar = folder.resolve("my meters.jar");
        try (var entries = new JarOutputStream(Files.newOutputStream(jar))) {
            entries.putNextEntry(new JarEntry("META-INF/energymeters/"));
            entries.putNextEntry(new JarEntry("META-INF/energymeters/acme em.yaml"));
            entries.write(Docs.example(GUIDE, "yaml").getBytes(StandardCharsets.UTF_16));
        }
        try (var loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, originalLoader)) {
            Thread.currentThread().setContextClassLoader(loader);

            assertIsRead(literalMeter(0x0101), "acme-em1");
        }
    }

    @Test
    void aMeterFamilyIsFoundThroughServiceLoader() throws Exception {
        Path source = Files.writeString(folder.resolve("AcmeFamily.java"), Docs.example(GUIDE, "java"));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        Files.writeString(folder.resolve("acme.yaml"), Docs.example(GUIDE, "yaml"));
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(MeterFamily.class.getName()), "NoSuchFamily\nAcmeFamily\n");
        try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, originalLoader)) {
            Thread.currentThread().setContextClassLoader(loader);

            // A type code that only the class knows.
            assertIsRead(literalMeter(0x0113), "acme-em3");
            assertThat(new EnergyMetersDriver().catalogProblems())
                    .singleElement()
                    .asString()
                    .contains("NoSuchFamily");
        }
    }

    @Test
    void theReferenceNamesEveryFormat() throws Exception {
        String reference = Docs.read("docs/catalog-format.md");

        assertThat(RegisterFormats.names())
                .allSatisfy(name -> assertThat(reference)
                        .containsAnyOf("`" + name + "`", "`" + name.replace("-swapped", "") + "`"));
    }

    @ParameterizedTest
    @CsvSource({
        "ct-ratio=40, 1000, ACCESS_DENIED",
        "reversed=true, 0, ACCESS_DENIED",
        "ct-ratio=40, 0, OK",
        "retries=1, 1000, OK"
    })
    void aCounterIsNotWrittenIfItWouldBeReadBackAsAnotherValue(String option, int count, PlcResponseCode code)
            throws Exception {
        Files.writeString(folder.resolve("acme.yaml"), """
                version: 1
                family: acme
                functions: [3, 6, 16]
                models: {name: acme1, phases: 3}
                tags:
                  - {name: ActiveEnergy, table: holding, address: 0, format: uint16, access: rw}
                """);
        System.setProperty(PROPERTY, folder.toString());
        try (var simulator = Simulator.builder().meter(1, "acme1").start();
                var client = connect(simulator.url(1) + "&model=acme1&write-access=all&" + option)) {
            assertThat(client.write("ActiveEnergy", count).getResponseCode("ActiveEnergy"))
                    .isEqualTo(code);
        }
    }

    @Test
    void aMultiplierIsReadWithTheValueAndItsChangeIsADiscontinuity() throws Exception {
        Files.writeString(
                folder.resolve("chint.yaml"),
                """
   version: 1
   family: chint
   functions: 3
   models: {name: dtsu666, phases: 3}
   tags:
   """
                        + Docs.read(GUIDE)
                                .lines()
                                .filter(line -> line.matches("  - .*(CurrentRatio|VoltageRatio).*"))
                                .collect(Collectors.joining("\n")));
        System.setProperty(PROPERTY, folder.toString());
        // 123.45 kWh as a float.
        var registers = new ConcurrentHashMap<>(Map.of(6, 40, 7, 10, 0x101E, 0x42F6, 0x101F, 0xE666));
        RawDevice device = RawDevice.registers((function, address) -> registers.getOrDefault(address, -1));
        try (var simulator = Simulator.builder().device(1, device).start();
                var client = connect(simulator.url(1) + "&model=dtsu666&counter-hold=0")) {
            assertThat(client.read("ActiveEnergy").getDouble("ActiveEnergy")).isEqualTo(4938);
            registers.put(6, 80);
            var changed = client.read("ActiveEnergy");
            assertThat(changed.getDouble("ActiveEnergy")).isEqualTo(9876);
            assertThat(changed.getTagMetadata("ActiveEnergy")
                            .getValue(EnergyMetersDriver.DISCONTINUITY)
                            .toString())
                    .contains("CurrentRatio changed from 40 to 80");
            registers.put(6, 0);
            assertThat(client.value("ActiveEnergy")).isEqualTo("INVALID_DATA");
        }
    }
}
