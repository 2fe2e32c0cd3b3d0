using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Quartz;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>
/// A queued run as a Quartz job with one trigger. The name changes when the run is queued again or moves, so a job that is
/// out of date does nothing. The trigger's time is the run's place in the queue, and its execution group is what the run needs.
/// </summary>
internal sealed record Ticket(long Id, int Attempt, long Position, string Device, string? Program, long MemoryBytes)
{
    public string Name => NameOf(Id, Attempt, Position);

    /// <summary>Halving keeps the time in the past whatever the clocks say.</summary>
    public DateTimeOffset Due => DateTimeOffset.UnixEpoch.AddTicks(Position * (TimeSpan.TicksPerMillisecond / 2));

    public RunNeeds Needs => new(Device, Program, MemoryBytes);

    public string Group => FormattableString.Invariant($"{Device}-{MemoryBytes}-{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(Program ?? "")):x}");

    public static string NameOf(long id, int attempt, long position) => FormattableString.Invariant($"{id}.{attempt}.{position}");

    public static (long RunId, long Position) Read(string name) =>
        name.Split('.') is [var id, _, var position] ? (long.Parse(id, CultureInfo.InvariantCulture), long.Parse(position, CultureInfo.InvariantCulture)) : default;

    /// <summary>The first queued runs of each kind of need, in the queue's order.</summary>
    public static Task<List<Ticket>> FirstAsync(GomeaDbContext database, int ofEachKind, CancellationToken cancellation) => database.Database.SqlQuery<Row>(
        $"""
        SELECT "Id", "Attempt", "Position", "Device", "Program", "MemoryBytes",
            row_number() OVER (PARTITION BY "Device", "Program", "MemoryBytes" ORDER BY "Position", "Id") AS "Rank"
        FROM "Runs" WHERE "Status" = 'Queued'
        """)
        .Where(row => row.Rank <= ofEachKind).OrderBy(row => row.Position).ThenBy(row => row.Id)
        .Select(row => new Ticket(row.Id, row.Attempt, row.Position, row.Device, row.Program, row.MemoryBytes)).ToListAsync(cancellation);

    public IJobDetail ToJob() => JobBuilder.Create<RunJob>().WithIdentity(Name).RequestRecovery().Build();

    // Among equal times the higher priority goes first.
    public ITrigger ToTrigger() => TriggerBuilder.Create().WithIdentity(Name).ForJob(Name).WithExecutionGroup(Group)
        .StartAt(Due).WithPriority(-(int)(Id % int.MaxValue))
        .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)).Build();

    private sealed record Row(long Id, int Attempt, long Position, string Device, string? Program, long MemoryBytes, long Rank);
}
