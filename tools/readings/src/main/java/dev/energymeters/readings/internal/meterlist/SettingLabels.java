package dev.energymeters.readings.internal.meterlist;

import dev.energymeters.plc4x.internal.link.LineSettings;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.spi.internal.SafeText;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds a column such as {@code framing} that reads like a setting, which the row does not get from a label. */
final class SettingLabels {

    private static final Map<String, ConnectionOption> OPTIONS = Map.of(
            "framing", ConnectionOption.FRAMING,
            "baud", ConnectionOption.BAUD_RATE,
            "baudrate", ConnectionOption.BAUD_RATE,
            "parity", ConnectionOption.PARITY);

    private static final Map<String, ConnectionOption> INSTALLATION = Map.of(
            "ctratio",
            ConnectionOption.CT_RATIO,
            "vtratio",
            ConnectionOption.VT_RATIO,
            "reversed",
            ConnectionOption.REVERSED);

    private static final Pattern NO_RATIO = Pattern.compile("(?i)|-|n/?a|none|no|false|1([.,]0+)?|(\\d+)[/:]\\2");
    private static final Pattern NOT_REVERSED = Pattern.compile("(?i)|-|n/?a|none|no?|false|0");

    private SettingLabels() {}

    /** Warns once for each column, at the first row whose connection says otherwise. */
    static void warnOf(List<String> labels, Collection<List<BusRow>> buses, ListFindings findings) {
        for (String label : labels) {
            String word = label.replaceAll("[ _-]", "");
            ConnectionOption scaling = INSTALLATION.get(word);
            if (scaling != null) {
                warnOfUnscaled(label, scaling, buses, findings);
            }
            ConnectionOption option = OPTIONS.get(word);
            if (option != null) {
                buses.stream()
                        .flatMap(List::stream)
                        .filter(row -> contradicts(row, option, row.label(label)))
                        .findFirst()
                        .ifPresent(row -> findings.warn(
                                row.line(),
                                "The column " + SafeText.quote(label) + " is only a label, so this row has "
                                        + row.settings() + ". Give its connection " + option.key() + "="
                                        + SafeText.printable(row.label(label)) + "."));
            }
        }
    }

    private static void warnOfUnscaled(
            String label, ConnectionOption option, Collection<List<BusRow>> buses, ListFindings findings) {
        boolean isFlag = option == ConnectionOption.REVERSED;
        Pattern changesNothing = isFlag ? NOT_REVERSED : NO_RATIO;
        buses.stream()
                .flatMap(List::stream)
                .filter(row -> !changesNothing.matcher(row.label(label)).matches()
                        && row.url().options().given(option).isEmpty())
                .findFirst()
                .ifPresent(row -> findings.warn(
                        row.line(),
                        "The column " + SafeText.quote(label)
                                + " is only a label, and changes no value. Unless the meter applies it itself, give the connection "
                                + option.key() + "="
                                + (isFlag ? "true" : SafeText.printable(row.label(label)))
                                + "."));
    }

    /** Behind a gateway, baud rate and parity are the gateway's business. */
    private static boolean contradicts(BusRow row, ConnectionOption option, String cell) {
        boolean applies = option == ConnectionOption.FRAMING || row.settings().direct();
        return applies
                && settingsWith(row, option, cell)
                        .filter(meant -> !meant.equals(row.settings()))
                        .isPresent();
    }

    private static Optional<LineSettings> settingsWith(BusRow row, ConnectionOption option, String cell) {
        try {
            return cell.isEmpty()
                    ? Optional.empty()
                    : Optional.of(row.url().with(option, cell).line());
        } catch (IllegalArgumentException noSetting) {
            return Optional.empty();
        }
    }
}
