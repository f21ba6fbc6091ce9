package dev.energymeters.outputs.internal.postgres;

import dev.energymeters.outputs.internal.format.JsonText;
import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.server.ServerConnection;
import dev.energymeters.readings.internal.Reading;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The table {@code readings}, on one connection. */
final class ReadingsTable implements ServerConnection {

    /** Shorter than the caller's limit, so that no statement is left waiting on the server for a lock. */
    private static final int SECONDS_FOR_A_STATEMENT = 25;

    /** Lets one of several programs that start together create the table. The number is arbitrary. */
    private static final String TAKE_TURNS = "SELECT pg_advisory_xact_lock(7308890853011648377)";

    private static final String HAS_TABLE = "SELECT to_regclass('readings') IS NOT NULL";

    private static final String CREATE_TABLE = """
            CREATE TABLE readings (
                "timestamp" timestamptz NOT NULL,
                meter text NOT NULL,
                tag text NOT NULL,
                value numeric,
                text text,
                unit text,
                status text NOT NULL,
                error text,
                labels jsonb NOT NULL)""";

    private static final String UNIQUE_INDEXES = """
            SELECT EXISTS (SELECT FROM pg_index WHERE indrelid = 'readings'::regclass AND indisunique AND (
                SELECT count(*) FROM pg_attribute
                WHERE attrelid = indrelid AND attnum = ANY (indkey) AND attname IN ('meter', 'tag', 'timestamp'))
            """;

    private static final String HAS_INDEX = UNIQUE_INDEXES + "= 3)";
    private static final String HAS_NARROW_INDEX = UNIQUE_INDEXES + "< 3)";

    /** Readings that share a millisecond but differ, as those of two sites can, are both kept. */
    private static final String CREATE_INDEX = """
            CREATE UNIQUE INDEX ON readings
                (meter, tag, "timestamp", decode(md5(status || labels::text || coalesce(value::text, text, '')), 'hex'))""";

    private static final String GIVEN = """
            unnest(?, ?, ?, ?, ?, ?, ?, ?, ?) AS given (time, meter, tag, value, text, unit, status, error, labels)
            """;

    private static final String INSERT = """
            INSERT INTO readings ("timestamp", meter, tag, value, text, unit, status, error, labels)
            SELECT time::timestamptz, meter, tag, value::numeric, text, unit, status, error, labels::jsonb
            FROM\s""" + GIVEN + "ON CONFLICT DO NOTHING";

    /** Whether a row can be left out for another reason than that it is there already. */
    private static final String HAS_OTHER_CONFLICTS = """
            SELECT EXISTS (SELECT FROM pg_index WHERE (indisunique OR indisexclusion)
                    AND pg_get_indexdef(indexrelid) NOT LIKE '%md5(%'
                    AND (indrelid = 'readings'::regclass
                        OR indrelid IN (SELECT inhrelid FROM pg_inherits WHERE inhparent = 'readings'::regclass)))""";

    /** The numbers, from 1, of the given rows that the table lacks. They are compared in the table's own types. */
    private static final String FIND_MISSING =
            "SELECT number FROM (SELECT *, row_number() OVER () AS number FROM " + GIVEN + """
            ) given, jsonb_populate_record(NULL::readings, jsonb_build_object(
                'timestamp', time, 'value', value, 'text', text, 'labels', labels::jsonb)) typed
            WHERE NOT EXISTS (SELECT FROM readings stored
                WHERE (stored.meter, stored.tag, stored."timestamp") = (given.meter, given.tag, typed."timestamp")
                AND (stored.status::text, stored.value, stored.text, stored.labels::text)
                    IS NOT DISTINCT FROM (given.status, typed.value, typed.text, typed.labels::text))""";

    private static final String NO_PERMISSION = "42501";

    private final Connection connection;
    private final TimeIndex timeIndex;

    private ReadingsTable(Connection connection, TimeIndex timeIndex) {
        this.timeIndex = timeIndex;
        this.connection = connection;
    }

    /** Creates what is missing. A user who may only insert can use a table that is complete. */
    static ReadingsTable in(Connection connection, TimeIndex timeIndex) throws SQLException {
        var table = new ReadingsTable(connection, timeIndex);
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(SECONDS_FOR_A_STATEMENT);
            connection.setAutoCommit(false);
            statement.execute(TAKE_TURNS);
            if (!holds(statement, HAS_TABLE)) {
                statement.execute(CREATE_TABLE);
            }
            // Checks the columns and the permission, before another program's table of this name gets an index.
            table.insert(List.of());
            if (!holds(statement, HAS_INDEX)) {
                createIndex(statement);
            }
            connection.commit();
            connection.setAutoCommit(true);
            timeIndex.addIfMissing(connection);
            return table;
        } catch (SQLException e) {
            table.close();
            throw e;
        }
    }

    @Override
    public Rejections write(List<LabelledReading> readings) throws DeliveryException {
        try {
            return insert(readings) == readings.size() ? Rejections.NONE : findSwallowed(readings);
        } catch (SQLException e) {
            throw SqlFailures.explain(e);
        }
    }

    @Override
    public List<String> remarks() {
        return timeIndex.remarks();
    }

    @Override
    public void close() {
        try {
            // Unlike close(), this does not wait for a write that hangs.
            connection.abort(Runnable::run);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** One statement with an array for each column, so that a batch is stored whole or not at all. */
    private int insert(List<LabelledReading> readings) throws SQLException {
        try (PreparedStatement insert = prepare(INSERT, readings)) {
            return insert.executeUpdate();
        }
    }

    /** A conflict on any index leaves a row out without a word, and only a replay may be. */
    private Rejections findSwallowed(List<LabelledReading> readings) throws SQLException, DeliveryException {
        try (Statement statement = connection.createStatement()) {
            if (!holds(statement, HAS_OTHER_CONFLICTS)) {
                return Rejections.NONE;
            }
        }
        var missing = new ArrayList<Rejections>();
        try (PreparedStatement find = prepare(FIND_MISSING, readings);
                ResultSet numbers = find.executeQuery()) {
            while (numbers.next()) {
                missing.add(Rejections.of(
                        readings.get(numbers.getInt(1) - 1),
                        "It conflicts with another row in a unique index of the table."));
            }
            return Rejections.sum(missing);
        } catch (SQLException e) {
            if (!NO_PERMISSION.equals(e.getSQLState())) {
                throw e;
            }
            return withoutRightToRead();
        }
    }

    private Rejections withoutRightToRead() throws SQLException, DeliveryException {
        try (Statement statement = connection.createStatement()) {
            if (holds(statement, HAS_NARROW_INDEX)) {
                throw new DeliveryException(
                        DeliveryException.Fault.SETUP,
                        "The table left out readings for a unique index of its own, and"
                                + " telling a replay from a loss takes: GRANT SELECT ON readings.");
            }
            return Rejections.NONE;
        }
    }

    private PreparedStatement prepare(String sql, List<LabelledReading> readings) throws SQLException {
        int labelColumn = Reading.FIELDS.size();
        var columns = new String[labelColumn + 1][readings.size()];
        var labelsAsJson = new IdentityHashMap<Map<String, String>, String>();
        for (int row = 0; row < readings.size(); row++) {
            List<@Nullable Object> fields = readings.get(row).reading().fields();
            for (int column = 0; column < labelColumn; column++) {
                Object field = fields.get(column);
                if (field != null) {
                    columns[column][row] = withoutNul(field.toString());
                }
            }
            columns[labelColumn][row] =
                    labelsAsJson.computeIfAbsent(readings.get(row).labels(), ReadingsTable::json);
        }
        PreparedStatement statement = connection.prepareStatement(sql);
        statement.setQueryTimeout(SECONDS_FOR_A_STATEMENT);
        for (int column = 0; column < columns.length; column++) {
            statement.setObject(column + 1, columns[column]);
        }
        return statement;
    }

    private static void createIndex(Statement statement) throws SQLException {
        try {
            statement.execute(CREATE_INDEX);
        } catch (SQLException e) {
            throw new SQLException(
                    "The table readings needs a unique index on (meter, tag, timestamp), and none could be added. "
                            + e.getMessage(),
                    e.getSQLState(),
                    e.getCause());
        }
    }

    static boolean holds(Statement statement, String condition) throws SQLException {
        try (ResultSet result = statement.executeQuery(condition)) {
            return result.next() && result.getBoolean(1);
        }
    }

    private static String json(Map<String, String> labels) {
        var storable = new LinkedHashMap<String, String>();
        labels.forEach((name, value) -> storable.put(withoutNul(name), withoutNul(value)));
        return JsonText.of(storable);
    }

    /** The one character that PostgreSQL cannot store is spelled out. */
    private static String withoutNul(String text) {
        return text.replace("\0", "\\u0000");
    }
}
