using System.Text.Json;
using Gomea.Experiments.Results;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Gomea.Experiments.Store.Copying;

/// <summary>A table of the history as lines of JSON, the same for both databases. The model names the columns, so none is left out.</summary>
internal sealed record RowTable(string Name, Type RowType, Func<GomeaDbContext, IQueryable<object>> Rows, bool NumbersItsRows = true)
{
    private const int RowsInBatch = 500;
    private const long BytesInBatch = 16 << 20;

    public static IReadOnlyList<RowTable> All { get; } =
    [
        new("Experiments", typeof(ExperimentRow), database => database.Experiments.OrderBy(row => row.Id)),
        new("Runs", typeof(RunRow), database => database.Runs.OrderBy(row => row.Id)),
        new("Histories", typeof(HistoryRow), database => database.Histories.OrderBy(row => row.RunId), NumbersItsRows: false),
        new("Comparisons", typeof(ComparisonRow), database => database.Comparisons.OrderBy(row => row.Id)),
    ];

    public string PartName => $"rows/{Name.ToLowerInvariant()}.jsonl";

    public void Write(GomeaDbContext database, Stream lines) => Write(database, Rows(database).AsNoTracking(), lines);

    /// <summary>Inserts lines with their ids. A column that they lack, as those of an earlier release may, keeps its default.</summary>
    /// <param name="echo">Gets what <see cref="Write(GomeaDbContext, Stream)"/> must give afterwards.</param>
    public void Insert(GomeaDbContext database, Stream lines, Stream echo)
    {
        var columns = ColumnsIn(database).ToDictionary(column => column.Name);
        List<object> batch = [];
        long batchStart = 0;
        void Save()
        {
            Write(database, batch, echo);
            database.SaveChanges();
            database.ChangeTracker.Clear();
            (batch, batchStart) = ([], lines.Position);
        }

        foreach (var line in JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(lines, topLevelValues: true).ToBlockingEnumerable())
        {
            var row = database.Entry(Activator.CreateInstance(RowType)!);
            foreach (var value in line.ValueKind == JsonValueKind.Object ? line.EnumerateObject() : throw new JsonException("A row is not an object."))
            {
                var column = columns.GetValueOrDefault(value.Name) ?? throw new JsonException("A row has an unknown column.");
                row.Property(column).CurrentValue = value.Value.Deserialize(column.ClrType, ResultJson.Compact) ?? (column.IsNullable ? null : throw new JsonException($"A row has no {column.Name}."));
            }

            batch.Add(row.Entity);
            row.State = EntityState.Added;
            if (batch.Count == RowsInBatch || lines.Position - batchStart > BytesInBatch)
            {
                Save();
            }
        }

        Save();
    }

    /// <summary>The highest id that was ever given. Those of deleted rows stay used, so that no old link leads to another run.</summary>
    public long LastId(GomeaDbContext database)
    {
        var sql = database.Database.IsNpgsql() ? $"""SELECT last_value - (NOT is_called)::int FROM "{Name}_Id_seq" """ : $"SELECT seq FROM sqlite_sequence WHERE name = '{Name}'";
        return database.Database.SqlQueryRaw<long>(sql).AsEnumerable().SingleOrDefault();
    }

    public void SetLastId(GomeaDbContext database, long id)
    {
        var highest = $"""(SELECT coalesce(max("Id"), 0) FROM "{Name}")""";
        var sql = database.Database.IsNpgsql()
            ? $$"""SELECT setval('"{{Name}}_Id_seq"', greatest({0}, {{highest}}) + 1, false)"""
            : $$"""DELETE FROM sqlite_sequence WHERE name = '{{Name}}'; INSERT INTO sqlite_sequence VALUES ('{{Name}}', max({0}, {{highest}}))""";
        database.Database.ExecuteSqlRaw(sql, id);
    }

    private IEnumerable<IProperty> ColumnsIn(GomeaDbContext database) => database.Model.FindEntityType(RowType)!.GetProperties();

    private void Write(GomeaDbContext database, IEnumerable<object> rows, Stream lines)
    {
        var columns = ColumnsIn(database).ToList();
        foreach (var row in rows)
        {
            // Adding zero takes the sign off a zero, as SQLite does.
            var values = columns.ToDictionary(column => column.Name, column => column.GetGetter().GetClrValue(row) is var value && value is double number ? number + 0.0 : value);
            JsonSerializer.Serialize(lines, values, ResultJson.Compact);
            lines.WriteByte((byte)'\n');
        }
    }
}
