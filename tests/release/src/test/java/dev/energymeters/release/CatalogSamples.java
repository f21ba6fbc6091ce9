package dev.energymeters.release;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.ModelInfo;
import dev.energymeters.simulator.RawDevice;
import dev.energymeters.simulator.Simulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.messages.PlcBrowseItem;
import org.apache.plc4x.java.api.messages.PlcReadRequest;
import org.apache.plc4x.java.api.messages.PlcReadResponse;
import org.apache.plc4x.java.api.types.PlcResponseCode;

/** What users' catalogs give: their models and tags, the values of fixed registers, and the requests of writes. */
final class CatalogSamples {

    private static final String FOLDER_PROPERTY = "energymeters.catalogs";
    private static final Map<String, Integer> READ_FUNCTIONS = Map.of("coil", 1, "holding", 3, "input", 4);

    /** Those of a browsed tag that programs act on, and that are no prose. */
    private static final Set<String> FIXED_OPTIONS = Set.of("counter", "restart", "destructive", "secret");

    private final Offers offers;

    CatalogSamples(Offers offers) {
        this.offers = offers;
    }

    void add(Path folder) throws Exception {
        List<ModelInfo> builtIn = new EnergyMetersDriver().models();
        System.setProperty(FOLDER_PROPERTY, folder.toString());
        try (Stream<Path> files = Files.list(folder)) {
            var driver = new EnergyMetersDriver();
            driver.catalogProblems().forEach(System.err::println);
            for (ModelInfo model : driver.models()) {
                if (!builtIn.contains(model)) {
                    offers.add("sample " + model.name(), "is", model.family() + ", " + model.title());
                    List<PlcBrowseItem> tags = driver.browse(model.name(), "*");
                    DriverSurface.addTags("sample " + model.name(), tags, offers);
                    tags.forEach(tag -> addOptions("sample " + model.name(), tag));
                }
            }
            for (Path device :
                    files.filter(file -> file.toString().endsWith(".device")).toList()) {
                use(driver, device);
            }
        } finally {
            System.clearProperty(FOLDER_PROPERTY);
        }
    }

    private void addOptions(String subject, PlcBrowseItem tag) {
        tag.getOptions().forEach((key, value) -> {
            if (FIXED_OPTIONS.contains(key)) {
                offers.add(subject, key + "=" + value.getString(), tag.getName());
            }
        });
    }

    private void use(EnergyMetersDriver driver, Path device) throws Exception {
        String subject = "sample " + device.getFileName();
        List<List<String>> lines = Files.readAllLines(device).stream()
                .map(line -> List.of(line.split(" +")))
                .toList();
        String options = Stream.concat(
                        starting("model", lines).map(line -> "&model=" + line.get(1)),
                        starting("option", lines).map(line -> "&" + line.get(1)))
                .collect(Collectors.joining());
        var writes = new CopyOnWriteArrayList<String>();
        RawDevice registers = registers(lines);
        RawDevice watched = request -> {
            if (!READ_FUNCTIONS.containsValue((int) request[0])) {
                writes.add(HexFormat.of().formatHex(request));
            }
            return registers.answer(request);
        };
        try (Simulator simulator = Simulator.builder().device(1, watched).start();
                PlcConnection connection =
                        driver.getConnection(simulator.url(1) + "&request-timeout=30000&write-access=all" + options)) {
            connection.connect();
            addValues(subject, connection);
            starting("write", lines).forEach(line -> {
                writes.clear();
                var request = connection.writeRequestBuilder().addTagAddress("tag", line.get(1), line.get(2));
                PlcResponseCode code = request.build().execute().join().getResponseCode("tag");
                offers.add(subject, "write " + code, line.get(1) + "=" + line.get(2) + " sends " + writes);
            });
        }
        EnergyMetersDriver.closeIdleLinks().get();
    }

    private void addValues(String subject, PlcConnection connection) {
        PlcReadRequest.Builder request = connection.readRequestBuilder().addTagAddress("model", "driver:Model");
        DriverSurface.browse(connection, "*").stream()
                .filter(PlcBrowseItem::isReadable)
                .forEach(item -> request.addTagAddress(item.getName(), item.getName()));
        PlcReadResponse response = request.build().execute().join();
        for (String name : response.getTagNames()) {
            PlcResponseCode code = response.getResponseCode(name);
            offers.add(
                    subject, "read " + code, code == PlcResponseCode.OK ? name + "=" + response.getString(name) : name);
        }
    }

    /** A register that is not listed is refused. */
    private static RawDevice registers(List<List<String>> lines) {
        var registers = new HashMap<List<Integer>, Integer>();
        READ_FUNCTIONS.forEach((table, function) -> starting(table, lines).forEach(line -> {
            for (int i = 2; i < line.size(); i++) {
                registers.put(
                        List.of(function, Integer.decode(line.get(1)) + i - 2), Integer.parseInt(line.get(i), 16));
            }
        }));
        return RawDevice.registers((function, address) ->
                READ_FUNCTIONS.containsValue(function) ? registers.getOrDefault(List.of(function, address), -1) : 0);
    }

    private static Stream<List<String>> starting(String word, List<List<String>> lines) {
        return lines.stream().filter(line -> line.get(0).equals(word));
    }
}
