package dev.energymeters.consumption.internal.source;

import dev.energymeters.spi.internal.SafeText;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.plc4x.java.api.types.PlcResponseCode;

/**
 * One reading as a file or a table has it. Most rows are of no counter, so their value and labels are parsed only on demand.
 *
 * @param text its text, or empty
 * @param unit empty if it has none
 */
record ReadingRow(
        long millis,
        String meter,
        String tag,
        boolean isOk,
        String unit,
        String text,
        Supplier<Optional<BigDecimal>> value,
        Supplier<Map<String, String>> labels) {
    private static final long LATEST_MILLIS =
            Instant.parse("2200-01-01T00:00:00Z").toEpochMilli();
    private static final int MOST_DECIMALS = 60;
    private static final Set<String> STATUSES =
            Stream.of(PlcResponseCode.values()).map(Enum::name).collect(Collectors.toUnmodifiableSet());

    /** With a zone such as {@code Z}, {@code +01}, {@code +0100} or {@code +01:00}. */
    private static final DateTimeFormatter ANY_ISO_TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendPattern("[XXXXX][X]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    /** Throws {@link IllegalArgumentException}. */
    static long parseTime(String text) {
        try {
            long millis = isAsPollWritesIt(text)
                    ? parseQuickly(text)
                    : OffsetDateTime.parse(text.strip().replace(' ', 'T'), ANY_ISO_TIME)
                            .toInstant()
                            .toEpochMilli();
            if (millis >= 0 && millis < LATEST_MILLIS) {
                return millis;
            }
        } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
            // Explained below.
        }
        throw new IllegalArgumentException("The timestamp " + SafeText.quote(text) + " is no time with a zone, such as"
                + " 2026-03-01T12:00:00.000Z. If a spreadsheet has rewritten it, use the file as poll wrote it.");
    }

    /** Throws {@link IllegalArgumentException} for a field that is empty. */
    static String required(String field, String content) {
        if (content.isEmpty()) {
            throw new IllegalArgumentException("It is no reading of poll, as it has no " + field + ".");
        }
        return content;
    }

    /** Throws {@link IllegalArgumentException} for a status that {@code poll} never writes. */
    static boolean isOk(String status) {
        if (!STATUSES.contains(required("status", status))) {
            throw new IllegalArgumentException("The status " + SafeText.quote(status) + " is none that poll writes.");
        }
        return status.equals("OK");
    }

    /** Throws {@link IllegalArgumentException} for a number that would take all memory to calculate with. */
    static BigDecimal requireOrdinary(BigDecimal value) {
        if (Math.abs(value.scale()) > MOST_DECIMALS) {
            throw new IllegalArgumentException(
                    "The value " + SafeText.quote(value.toString()) + " is none that a counter has.");
        }
        return value;
    }

    private static boolean isAsPollWritesIt(String text) {
        return text.length() == 24 && text.charAt(4) == '-' && text.charAt(19) == '.' && text.charAt(23) == 'Z';
    }

    private static long parseQuickly(String text) {
        LocalDate day = LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
        LocalTime time = LocalTime.of(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19));
        return day.toEpochSecond(time, ZoneOffset.UTC) * 1000 + digits(text, 20, 23);
    }

    private static int digits(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }
}
