package dev.energymeters.cli.scan;

import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.spi.internal.registermap.FactorySettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code scan --auto} tries, the most likely first. */
final class UsualSettings {

    private static final int MODBUS_PORT = 502;
    /** So many addresses take about a minute at all settings of a serial port. */
    private static final int FEW_ADDRESSES = 20;

    private record Line(int baudRate, String parity) {}

    /** What installers choose, besides what the factories do. */
    private static final List<Line> COMMON = List.of(
            new Line(38_400, "none"),
            new Line(38_400, "even"),
            new Line(4800, "none"),
            new Line(4800, "even"),
            new Line(2400, "even"),
            new Line(9600, "odd"),
            new Line(19_200, "odd"),
            new Line(115_200, "none"),
            new Line(57_600, "none"));

    private final List<FactorySettings> ofEachModel;

    UsualSettings(List<FactorySettings> ofEachModel) {
        this.ofEachModel = ofEachModel;
    }

    /** The bus with each of the usual settings. What its connection string gives stays as it is. */
    List<ConnectionUrl> variantsOf(ConnectionUrl bus) {
        Stream<ConnectionUrl> variants;
        if (bus.line().direct()) {
            // Two stop bits suit a meter that expects one, so they need no try of their own.
            Stream<ConnectionUrl> factory = Stream.concat(
                            commonestFirst(each -> new Line(each.baudRate(), each.parity())), COMMON.stream())
                    .map(line -> bus.withDefault(ConnectionOption.BAUD_RATE, line.baudRate())
                            .withDefault(ConnectionOption.PARITY, line.parity()));
            variants = Stream.concat(factory, Stream.of(bus));
        } else if (!bus.line().options().tolerated().isEmpty()) {
            variants = Stream.of(bus); // Only Modbus TCP has a header to tolerate.
        } else {
            // Transparent gateways mostly listen on a port of their own.
            boolean converts = bus.transport().toString().endsWith(":" + MODBUS_PORT);
            variants = (converts ? Stream.of("tcp", "rtu") : Stream.of("rtu", "tcp"))
                    .map(framing -> bus.withDefault(ConnectionOption.FRAMING, framing));
        }
        return variants.toList();
    }

    /**
     * The addresses to try with every setting: those that meters leave the factory with, or else the first. Meters on a
     * serial line may differ in their settings, so there a few addresses are all tried.
     */
    List<Integer> likeliestOf(List<Integer> addresses, ConnectionUrl bus) {
        if (bus.line().direct() && addresses.size() <= FEW_ADDRESSES) {
            return addresses;
        }
        List<Integer> usual = Stream.concat(Stream.of(1), commonestFirst(FactorySettings::unit))
                .distinct()
                .filter(addresses::contains)
                .toList();
        return usual.isEmpty() ? addresses.subList(0, 1) : usual;
    }

    private <T> Stream<T> commonestFirst(Function<FactorySettings, T> part) {
        return ofEachModel.stream()
                .collect(Collectors.groupingBy(part, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<T, Long>comparingByValue().reversed())
                .map(Map.Entry::getKey);
    }
}
