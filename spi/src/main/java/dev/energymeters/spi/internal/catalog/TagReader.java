package dev.energymeters.spi.internal.catalog;

import static dev.energymeters.spi.internal.modbus.FunctionCode.WRITE_MULTIPLE_REGISTERS;
import static dev.energymeters.spi.internal.modbus.FunctionCode.WRITE_SINGLE_REGISTER;

import dev.energymeters.spi.Table;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.format.ValueCoding;
import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.modbus.Framing;
import dev.energymeters.spi.internal.modbus.FunctionCode;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.ModbusProfile;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.registermap.WriteSpec;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import dev.energymeters.spi.internal.vocabulary.Measurand;
import dev.energymeters.spi.internal.vocabulary.TagLabel;
import dev.energymeters.spi.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns one catalog line that has registers into the tags of one meter. */
final class TagReader {

    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,63}");
    private static final Map<String, Table> TABLES =
            Map.of("coil", Table.COIL, "holding", Table.HOLDING, "input", Table.INPUT);

    private enum Access {
        READ,
        WRITE,
        READ_WRITE
    }

    private final YamlNode line;
    private final MeterTraits traits;
    private final ModbusProfile protocol;
    private final CodingReader codings;
    private final Access access;

    TagReader(YamlNode line, List<YamlNode> namedFormats, MeterTraits traits, ModbusProfile protocol) {
        this.line = line;
        this.traits = traits;
        this.protocol = protocol;
        this.codings = new CodingReader(line, namedFormats, traits);
        var accesses = Map.of("r", Access.READ, "w", Access.WRITE, "rw", Access.READ_WRITE);
        this.access = line.get("access")
                .map(node -> traits.pick(node).oneOf("access", accesses))
                .orElse(Access.READ);
    }

    /** How far apart the line's repetitions lie by default. Consecutive bits share their registers. */
    int width() {
        return line.get("first-bit").isPresent() ? 0 : codings.registers();
    }

    Tag read(TagRepetition repetition) {
        String name = name(line, repetition);
        Optional<Measurand> measurand = Measurand.parse(name);
        ValueCoding coding = codings.read(repetition, measurand.isPresent());
        if (measurand.isPresent() && coding.type() != ValueType.REAL) {
            throw line.error(name + " is a measurement, so it must be a plain number.");
        }
        RegisterField field = access == Access.WRITE ? null : new RegisterField(readSpan(repetition), coding);
        ValueCoding writable = codings.writable(coding);
        WriteSpec target = access == Access.READ ? null : target(repetition, writable);
        TagLabel label = label(line, repetition, name);
        boolean isNumber = coding instanceof ValueCoding.Scaled;
        if (!isNumber && line.get("counter").isPresent()) {
            throw line.error("'counter' needs a plain number.");
        }
        CounterKind kind = statedKind(line, traits).orElse(isNumber ? defaultKind(name, label) : null);
        return new Tag(
                measurand.map(Measurand::name).orElse(name),
                coding.type(),
                label.withCounterKind(kind),
                field,
                field,
                target,
                line.flag("secret"));
    }

    /** What can be written is a setting, unless a shared name says that it counts. Then a write may reset it. */
    private @Nullable CounterKind defaultKind(String name, TagLabel label) {
        CounterKind shared = label.counterKind();
        return switch (access) {
            case READ -> CounterKind.byDefault(name, label.unit());
            case READ_WRITE -> shared == null ? null : shared.plus(CounterKind.RESETTABLE);
            case WRITE -> null;
        };
    }

    static String name(YamlNode line, TagRepetition repetition) {
        String name = repetition.fill(line.require("name"));
        if (!NAME.matcher(name).matches()) {
            throw line.error(
                    SafeText.quote(name) + " is no tag name: use up to 64 letters and digits, a letter first.");
        }
        return name;
    }

    /** What the line says, and for a name of the shared vocabulary what the name implies. */
    static TagLabel label(YamlNode line, TagRepetition repetition, String name) {
        String group = SafeText.printable(line.text("group"));
        Optional<TagLabel> implied = Measurand.parse(name).map(measurand -> measurand.label(group));
        TagLabel defaults = implied.orElse(new TagLabel("", "", "", group));
        BiFunction<String, String, String> given = (key, fallback) ->
                line.get(key).map(repetition::fill).map(SafeText::printable).orElse(fallback);
        String unit = given.apply("unit", defaults.unit());
        if (implied.isPresent() && !unit.equalsIgnoreCase(defaults.unit())) {
            throw line.error(name + " is in " + SafeText.quote(defaults.unit()) + " on every meter, not in "
                    + SafeText.quote(unit) + "; convert it with 'scale'.");
        }
        return new TagLabel(
                implied.isPresent() ? defaults.unit() : unit,
                given.apply("obis", defaults.obis()),
                given.apply("description", defaults.description()),
                group,
                defaults.counterKind());
    }

    static Optional<CounterKind> statedKind(YamlNode line, MeterTraits traits) {
        return line.get("counter").map(node -> traits.pick(node).oneOf("kind of counter", CounterKind.BY_WORD));
    }

    static Table table(YamlNode node) {
        return node.require("table").oneOf("table", TABLES);
    }

    private RegisterRange readSpan(TagRepetition repetition) {
        Table table = table(line);
        requireFunction(FunctionCode.toRead(table));
        if (Arrays.stream(Framing.values()).anyMatch(framing -> protocol.maxRead(framing) < codings.registers())) {
            throw line.error("The value is longer than 'max-read'.");
        }
        if (table == Table.COIL && (codings.registers() != 1 || access != Access.READ)) {
            throw line.error("A coil is read-only, and has the format uint16.");
        }
        return span(table, line.require("address"), repetition);
    }

    private WriteSpec target(TagRepetition repetition, ValueCoding coding) {
        YamlNode address = line.get("write-address").orElseGet(() -> line.require("address"));
        if (line.get("write-address").isEmpty() && table(line) != Table.HOLDING && !protocol.mirrored()) {
            throw line.error("Only holding registers can be written; give a 'write-address'.");
        }
        if (CodingReader.isBit(line) || line.get("exponent").isPresent()) {
            throw line.error("A tag with 'bit' or 'exponent' cannot be written, since that would change other values.");
        }
        boolean single = protocol.functions().contains(WRITE_SINGLE_REGISTER)
                && (codings.registers() == 1 || !protocol.functions().contains(WRITE_MULTIPLE_REGISTERS));
        int function = line.get("write-function")
                .map(node -> node.oneOf(
                        "write function", Map.of("6", WRITE_SINGLE_REGISTER, "16", WRITE_MULTIPLE_REGISTERS)))
                .orElse(single ? WRITE_SINGLE_REGISTER : WRITE_MULTIPLE_REGISTERS);
        int level = line.get("access-level").map(node -> node.integer(0, 9)).orElse(0);
        String locked = level == 0 ? "" : "It takes access level " + level + ": write Password first.";
        requireFunction(function);
        return new WriteSpec(
                new RegisterField(span(Table.HOLDING, address, repetition), coding),
                function,
                line.flag("destructive"),
                line.flag("saved"),
                line.flag("restart"),
                bound("min"),
                bound("max"),
                line.get("pattern").map(YamlNode::regex).orElse(null),
                (locked + " " + SafeText.printable(line.text("refusal"))).strip(),
                level);
    }

    private @Nullable BigDecimal bound(String key) {
        return line.get(key).map(traits::pick).map(YamlNode::number).orElse(null);
    }

    private RegisterRange span(Table table, YamlNode address, TagRepetition repetition) {
        var span = new RegisterRange(
                table, traits.pick(address).integer(0, 0xFFFF) + repetition.offset(), codings.registers());
        if (span.end() > 0x10000) {
            throw line.error("The value reaches past address 65535.");
        }
        return span;
    }

    private void requireFunction(int function) {
        if (!protocol.functions().contains(function)) {
            throw line.error("This takes function code " + function + ", which 'functions' does not list.");
        }
    }
}
