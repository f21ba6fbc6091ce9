package dev.energymeters.consumption.internal.source;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.meterlist.SpreadsheetCsv;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the CSV of {@code poll}, also after a spreadsheet has saved it, as long as no time or digit was lost by that. */
final class CsvReadings {
    private static final List<String> NEEDED = List.of("timestamp", "meter", "tag", "value", "unit", "status");
    private static final Pattern WITH_COMMA = Pattern.compile("-?\\d+,\\d+");
    private static final int LONGEST_ROW = 1 << 20;
    private static final int MOST_LINES_TO_HEADER = 20;

    private enum DecimalMark {
        NOT_SEEN,
        POINT,
        COMMA
    }

    private final char separator;
    private DecimalMark mark = DecimalMark.NOT_SEEN;

    private List<String> header = List.of();
    private Map<String, Integer> columns = Map.of();

    private CsvReadings(char separator) {
        this.separator = separator;
    }

    /** Null unless one of the text's first lines is the header of readings. A title may stand above it. */
    static @Nullable CsvReadings startingWith(String start) {
        for (String line : start.lines()
                .filter(line -> !line.isBlank())
                .limit(MOST_LINES_TO_HEADER)
                .toList()) {
            for (char separator : ",;\t|".toCharArray()) {
                if (namesIn(List.of(line.replace("\"", "").split(Pattern.quote("" + separator))))
                        .containsAll(NEEDED)) {
                    return new CsvReadings(separator);
                }
            }
        }
        return null;
    }

    void read(Reader text, RowSink rows) throws IOException {
        try (CsvReader<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(LONGEST_ROW)
                .ofCsvRecord(text)) {
            for (CsvRecord record : records) {
                if (rows.isInOpenRow()
                        && record.getFields().stream()
                                .anyMatch(field -> field.lines().count() > 1)) {
                    throw new SourceException("Line " + record.getStartingLineNumber() + ": A quote is never closed.");
                }
                rows.accept(record.getStartingLineNumber(), () -> rowOf(record));
            }
        } catch (CsvParseException e) {
            throw new SourceException("It is no well-formed CSV. "
                    + requireNonNullElse(e.getCause(), e).getMessage());
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Null for a row that is no reading. Each run that appends to a file writes its header again. */
    private @Nullable ReadingRow rowOf(CsvRecord record) {
        String timestamp = header.isEmpty() ? "" : field(record, "timestamp");
        if (timestamp.isEmpty() || !Character.isDigit(timestamp.charAt(0))) {
            List<String> names = namesIn(record.getFields());
            if (names.containsAll(NEEDED)) {
                header = names;
                columns = Reading.FIELDS.stream().collect(toMap(name -> name, names::indexOf));
                return null;
            }
            if (header.isEmpty() || names.stream().allMatch(String::isEmpty)) {
                return null;
            }
        }
        List<String> names = header;
        return new ReadingRow(
                ReadingRow.parseTime(timestamp),
                ReadingRow.required("meter", text(record, "meter")),
                ReadingRow.required("tag", field(record, "tag")),
                ReadingRow.isOk(field(record, "status")),
                field(record, "unit"),
                text(record, "text"),
                () -> Optional.of(field(record, "value"))
                        .filter(value -> !value.isEmpty())
                        .map(this::number),
                () -> labels(names, record));
    }

    private BigDecimal number(String text) {
        DecimalMark own =
                text.indexOf(',') >= 0 ? DecimalMark.COMMA : text.indexOf('.') >= 0 ? DecimalMark.POINT : mark;
        String doubt = "";
        if (text.indexOf('E') >= 0 || text.indexOf('e') >= 0) {
            doubt = "has an exponent, and may have been rounded";
        } else if (own != mark && mark != DecimalMark.NOT_SEEN) {
            doubt = "has another decimal mark than those before it, so one of them groups thousands";
        } else if (text.indexOf(',') >= 0
                && (!WITH_COMMA.matcher(text).matches() || (separator == ',' && text.matches("-?\\d{1,3},\\d{3}")))) {
            doubt = "seems to have its thousands grouped";
        }
        mark = own;
        try {
            if (doubt.isEmpty()) {
                return new BigDecimal(text.replace(',', '.'));
            }
        } catch (NumberFormatException e) {
            doubt = "is no plain number";
        }
        throw new IllegalArgumentException("The value " + SafeText.quote(text) + " " + doubt
                + ". If a spreadsheet has rewritten it, use the file as poll wrote it.");
    }

    private String field(CsvRecord record, String field) {
        int column = columns.getOrDefault(field, -1);
        return column < 0 || column >= record.getFieldCount()
                ? ""
                : record.getField(column).strip();
    }

    private String text(CsvRecord record, String field) {
        return SpreadsheetCsv.unguard(field(record, field));
    }

    private static Map<String, String> labels(List<String> names, CsvRecord record) {
        var labels = new LinkedHashMap<String, String>();
        for (int i = 0; i < names.size(); i++) {
            if (!names.get(i).isEmpty() && !Reading.FIELDS.contains(names.get(i))) {
                labels.put(
                        names.get(i),
                        i < record.getFieldCount()
                                ? SpreadsheetCsv.unguard(record.getField(i).strip())
                                : "");
            }
        }
        return labels;
    }

    private static List<String> namesIn(List<String> cells) {
        return cells.stream()
                .map(cell -> SafeText.lower(
                        SpreadsheetCsv.unguard(TextFiles.withPlainSpaces(cell).strip())))
                .toList();
    }
}
