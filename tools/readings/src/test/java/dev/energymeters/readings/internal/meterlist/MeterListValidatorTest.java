package dev.energymeters.readings.internal.meterlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.spi.internal.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which meter each row reads. No bus is touched. */
class MeterListValidatorTest {

    private static final EnergyMetersDriver DRIVER = new EnergyMetersDriver();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "address",
                "Addr.",
                "Adresse",
                "adress",
                "Slave",
                "slave_id",
                "Slave-ID (1-247)",
                "Modbus Address",
                "Modbus ID",
                "Busadresse",
                "RS485 address",
                "unit-identifier",
                "Unit ID",
                "Unit #",
                "device address"
            })
    void takesTheBusAddressFromItsColumn(String column) {
        MeterList list = load(
                column,
                "gw:502,1",
                "gw:502,2.0",
                "gw:502,0x21",
                "gw:502?unit-identifier=7,007",
                "gw:502,1.2E+01",
                "gw:502,１３",
                "other:502,-");

        assertThat(units(list)).containsExactly(1, 2, 33, 7, 12, 13, 1);
        assertThat(list.labelNames()).containsExactly(SafeText.lower(column));
        assertThat(list.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            address  | gw:502?unit-identifier=1,1 | gw:502?unit-identifier=1,2 | says 2, but the connection has unit-identifier=1, as in line 2
            address  | gw:502,1                   | gw:502?unit-identifier=1,3 | Make them equal
            slave id | gw:502,5                   | gw:503,tbd                 | is no bus address
            address  | gw:502,1                   | gw:502,300                 | is no bus address from 0 to 255
            slave    | gw:502,1                   | gw:502,second one          | is no bus address
            id       | gw:502,1                   | gw:502,2                   | rename it to address
            """)
    void refusesWhatWouldReadTheWrongMeter(String column, String first, String second, String message) {
        assertThatThrownBy(() -> load(column, first, second))
                .hasMessageStartingWith("m.csv, line 3: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            address | gw:502,12 Mill Road          | gw:502?unit-identifier=2,14  |
            address | gw:502,40001                 | gw:502?unit-identifier=2,    | only a label
            modbus  | gw:502,yes                   | gw:502?unit-identifier=2,yes |
            id      | gw:502,17                    | gw:502?unit-identifier=2,18  |
            floor   | gw:502,3                     | gw:502?unit-identifier=2,4   |
            address | gw:502?unit-identifier=1,12  | gw:502?unit-identifier=2,14  | taken as a label
            address | gw:502,12                    | gw:502?unit-identifier=2,14  | taken as a label
            address | gw:502?unit-identifier=1,1   | gw:502?unit-identifier=2,3   | taken as a label
            address | gw:502,12a                   | gw:502?unit-identifier=2,2   | taken as a label
            slave   | gw:502?unit-identifier=1,    | gw:502?unit-identifier=2,3   | taken as a label
            address | gw:502?unit-identifier=1,1   | gw:502?unit-identifier=2,1   | Correct the cell
            address | gw:502,                      | gw:502,2                     | gives no address for this row
            address | gw:502,n/a                   | gw:503,2                     |
            framing | gw:502,rtu                   | gw:502?unit-identifier=2,rtu | Give its connection framing=rtu
            framing | gw:502,TCP                   | gw:502?unit-identifier=2,oak |
            baud    | COM1,9600                    | COM1?unit-identifier=2,9600  | serial.baud-rate=9600
            baud    | gw:502,9600                  | gw:502?unit-identifier=2,1   |
            """)
    void keepsTheConnectionsOfAListThatReadsTheRightMeters(String column, String first, String second, String warning) {
        MeterList list = load(column, first, second);

        assertThat(units(list)).containsExactly(1, 2);
        assertThat(list.warnings()).hasSize(warning == null ? 0 : 1).allMatch(text -> text.contains(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ct_ratio | gw:502,200/5             | ct-ratio=200/5
            CT Ratio | gw:502,40                | ct-ratio=40
            vt-ratio | gw:502?ct-ratio=40,100   | vt-ratio=100
            reversed | gw:502,yes               | reversed=true
            reversed | gw:502,1                 | reversed=true
            ct_ratio | gw:502?ct-ratio=40,200/5 |
            ct_ratio | gw:502,                  |
            ct_ratio | gw:502,1.0               |
            ct_ratio | gw:502,5/5               |
            ct_ratio | gw:502,n/a               |
            reversed | gw:502,0                 |
            reversed | gw:502,No                |
            """)
    void warnsOfALabelThatSeemsToChangeTheValues(String column, String row, String cure) {
        assertThat(load(column, row).warnings())
                .hasSize(cure == null ? 0 : 1)
                .allSatisfy(text ->
                        assertThat(text).contains("line 2", "changes no value").endsWith(cure + "."));
    }

    @Test
    void flatsMayShareAMeterIfEachHasItsOwnTags() {
        MeterList list = load(
                "address,tags",
                "gw:502?unit-identifier=2,12,ActiveEnergyL1",
                "gw:502?unit-identifier=2,14,ActiveEnergyL2");

        assertThat(units(list)).containsExactly(2, 2);
    }

    /** Whatever a column holds, connections that tell all rows apart are never refused. */
    @ParameterizedTest
    @ValueSource(strings = {"address", "unit id", "id", "slave"})
    void loadsEveryListWhoseConnectionsNameDifferentMeters(String column) {
        List<String> cells = List.of("", "1", "2", "12", "300", "12a", "Main Street 5");
        for (String first : cells) {
            for (String second : cells) {
                for (String third : cells) {
                    MeterList list = load(
                            column,
                            (column.equals("slave") ? "gw:502?unit-identifier=1," : "gw:502,") + first,
                            "gw:502?unit-identifier=2," + second,
                            "gw:502?unit-identifier=3," + third);

                    assertThat(units(list)).endsWith(2, 3);
                    // Only a column that fits every connection gives the first row its address.
                    if (third.equals("12")) {
                        assertThat(units(list)).startsWith(1);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gw:502,                      | energymeters://GW?unit-identifier=1,  | true
            gw:502,Frequency Voltage     | gw:502,voltage                        | true
            gw:502,Frequency{unit-id: 7} | gw:502?unit-identifier=7,Frequency    | true
            gw:502,                      | gw:502,Active*                        | true
            gw:502,VoltageL?             | gw:502,VoltageL2                      | true
            gw:502,VoltageL?             | gw:502,Volt*                          | true
            gw:502,VoltageL?             | gw:502,Current* Voltage               | false
            gw:502,holding-register:1    | gw:502,input-register:1               | false
            gw:502,ActivePower           | gw:502,ActiveEnergy                   | false
            gw:502,Frequency{unit-id: 7} | gw:502,Frequency                      | false
            gw:502,                      | gw:503,                               | false
            """)
    void warnsOfRowsThatReadTheSame(String first, String second, boolean same) {
        assertThat(load("tags", first, second).warnings())
                .hasSize(same ? 1 : 0)
                .allMatch(text -> text.startsWith("m.csv, line 3: Warning: 'm1' reads the same meter as line 2"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void theOrderOfRowsDoesNotDecideTheLineSettings(int place) {
        var rows = new ArrayList<>(List.of("gw:502?framing=rtu,1", "gw:502?framing=rtu,2"));
        rows.add(place, "gw:502?retries=3,3");

        MeterList list = load("address", rows.toArray(String[]::new));

        assertThat(list.meters()).allMatch(meter -> meter.connection().contains("framing=rtu"));
        assertThat(list.meters().get(place).connection()).contains("retries=3", "unit-identifier=3");
        assertThat(list.warnings())
                .singleElement()
                .asString()
                .contains("line " + (place + 2) + ": Warning", "but line " + (place == 0 ? 3 : 2), "framing=rtu.");
    }

    @Test
    void amongEqualsTheSettingsThatAreSpelledOutWin() {
        assertThat(load("address", "gw:502,1", "gw:502?framing=ascii&serial.num-data-bits=7,2")
                        .meters())
                .allMatch(meter -> meter.connection().contains("framing=ascii"));
        assertThat(load("address", "gw:502,1", "gw:502?framing=rtu,2", "gw:502,3")
                        .meters())
                .noneMatch(meter -> meter.connection().contains("framing"));
    }

    @Test
    void refusesSettingsBetweenWhichItCouldOnlyGuess() {
        assertThatThrownBy(() -> load("address", "gw:502?framing=rtu,1", "gw:502?framing=tcp,2"))
                .hasMessageContainingAll("line 3: This row has", "but line 2 has");
        assertThatThrownBy(() -> load("address", "COM1,1", "COM1,2", "COM1?serial.baud-rate=9600,1"))
                .hasMessageContainingAll("line 4", "9600", "need the same settings");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /dev/ttyUSB0                          | serial:///dev/ttyUSB0
            /dev/serial/by-path/pci-0:1?retries=2 | serial:///dev/serial/by-path/pci-0:1?retries=2
            ./ttyA                                | serial://./ttyA
            ../ports/ttyA?retries=2               | serial://../ports/ttyA?retries=2
            modbus-rtu://./ttyA                   | serial://./ttyA
            com3                                  | serial://com3
            ttyAMA0                               | serial://ttyAMA0
            gateway:4196                          | tcp://gateway:4196
            192.0.2.10                            | tcp://192.0.2.10
            [::1]:502                             | tcp://[::1]:502
            udp://gateway                         | udp://gateway
            modbus-tcp://gateway:502              | tcp://gateway:502
            modbus-tcp:udp://gateway              | udp://gateway
            modbus-rtu:tcp://gateway?retries=2    | tcp://gateway?retries=2&framing=rtu
            modbus-rtu:///dev/ttyS0               | serial:///dev/ttyS0
            modbus-ascii:serial://COM3            | serial://COM3?framing=ascii
            energymeters://gateway                | //gateway
            """)
    void expandsShortConnections(String typed, String expanded) {
        assertThat(load("note", typed).meters().get(0).connection()).isEqualTo("energymeters:" + expanded);
    }

    /** Each row is a connection and a cell of the column. */
    private static MeterList load(String column, String... rows) {
        String text = IntStream.range(0, rows.length)
                .mapToObj(i -> "m" + i + "," + rows[i] + "\n")
                .collect(Collectors.joining("", "name,connection," + column + "\n", ""));
        return MeterList.parse(text, "m.csv").validate(DRIVER);
    }

    private static List<Integer> units(MeterList list) {
        return list.meters().stream()
                .map(meter -> ConnectionUrl.parse(meter.connection()).unit())
                .toList();
    }
}
