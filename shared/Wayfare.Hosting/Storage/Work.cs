using System.Data;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Wayfare.Contracts;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>One transaction. Events, timers and deferred statements are collected, and sent with the commit in one round trip.</summary>
public abstract class Work(Store store) : IAsyncDisposable
{
    private readonly List<NpgsqlBatchCommand> deferred = [];
    private readonly List<NpgsqlBatchCommand> inserts = [];
    private readonly List<OutboxMessage> events = [];
    private readonly List<InboxEntry> inbox = [];
    private readonly Dictionary<(string Kind, string Subject), TimerChange> timers = [];

    public NpgsqlConnection Connection { get; } = store.Database.CreateConnection();

    /// <summary>The request being decided. Events and timers take its correlation id.</summary>
    public Operation Operation { get; set; } = Operation.Internal();

    public DateTimeOffset Now { get; private set; }

    internal bool MayHaveCommitted { get; private set; }

    private protected NpgsqlTransaction? Transaction { get; private set; }

    /// <summary>Publishes <paramref name="body"/> as the event <typeparamref name="TEvent"/> once this commits.</summary>
    public void Publish<TEvent>(IEvent body)
        where TEvent : IEvent => Publish(MessageName.Of<TEvent>(), body);

    public void Publish(IEvent @event) => Publish(Catalogue.NameOf(@event.GetType()), @event);

    /// <summary>Sets the one timer of this kind and subject, replacing its earlier time.</summary>
    public void SetTimer(string kind, string subject, DateTimeOffset dueAt) => timers[(kind, subject)] = new TimerChange(kind, subject, dueAt, Operation);

    public void ClearTimer(string kind, string subject) => timers[(kind, subject)] = new TimerChange(kind, subject, DueAt: null, Operation);

    /// <summary>Runs a statement just before the commit, after EF Core's changes.</summary>
    public void Defer(NpgsqlBatchCommand statement) => deferred.Add(statement);

    /// <summary>Runs a statement that reads no table, after all other deferred ones.</summary>
    public void DeferInsert(NpgsqlBatchCommand statement) => inserts.Add(statement);

    /// <summary>Waits until no other transaction of this service holds the name, and holds it until this one ends.</summary>
    public async Task LockAsync(string name)
    {
        await Connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", name);
        ReadClock();
    }

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Connection.DisposeAsync();
    }

    internal async Task BeginAsync(IsolationLevel isolation = IsolationLevel.ReadCommitted)
    {
        Transaction = await Connection.OpenAndBeginAsync(isolation);
        ReadClock();
    }

    internal void ReadClock()
    {
        // Whole milliseconds survive PostgreSQL and JavaScript unchanged.
        Now = DateTimeOffset.FromUnixTimeMilliseconds(store.Clock.GetUtcNow().ToUnixTimeMilliseconds());
    }

    internal Task MarkUndoPointAsync() => Transaction!.SaveAsync("use_case");

    internal virtual Task UndoAsync()
    {
        deferred.Clear();
        inserts.Clear();
        events.Clear();
        timers.Clear();
        return Transaction!.RollbackAsync("use_case");
    }

    internal InboxEntry? Remember(Answer answer)
    {
        if (Operation.InboxKey is not { } key || answer.Status is 429 or >= 500)
            return null;
        inbox.Add(new InboxEntry { Key = key, RequestHash = Operation.RequestHash, Status = answer.Status, Location = answer.Location, Body = answer.Body });
        return inbox[^1];
    }

    internal virtual async Task CommitAsync()
    {
        await using var batch = new NpgsqlBatch(Connection, Transaction);
        if (inbox.Count > 0)
            inserts.Add(Inbox.Insert(inbox));
        if (events.Count > 0)
            inserts.AddRange(Outbox.Append(events));

        // Other statements are planned afresh for the size that their tables now have. An insert's plan cannot go stale, and planning it copies all its rows.
        NpgsqlBatchCommand[] statements = [.. deferred, .. TimerChange.Statements(timers.Values), new("SET LOCAL plan_cache_mode = force_generic_plan"), .. inserts, new("COMMIT")];
        foreach (var statement in statements)
            batch.BatchCommands.Add(statement);
        MayHaveCommitted = true;
        await batch.RunAsync();
        if (events.Count > 0)
            store.RelayWakeup.Ring();
        if (timers.Values.Any(timer => timer.DueAt < Now + TimerRunner.PollInterval))
            store.TimerWakeup.Ring();
    }

    private void Publish(string name, IEvent body)
    {
        var subject = body.Subject();
        events.Add(new OutboxMessage
        {
            MessageId = MessageIds.Next(),
            Name = name,
            SubjectId = subject.Id,
            BookingId = subject.BookingId,
            Owner = subject.Owner,
            Vehicle = subject.Vehicle,
            CorrelationId = Operation.CorrelationId,
            TraceParent = Operation.TraceParent,
            OccurredAt = Now,
            Body = JsonSerializer.SerializeToUtf8Bytes(body, body.GetType(), ContractJson.Options),
        });
    }

    /// <summary><see cref="Guid.NewGuid"/> makes a system call each time, which shows at thousands of events a second.</summary>
    private static class MessageIds
    {
        public static Guid Next()
        {
            Span<byte> bytes = stackalloc byte[16];
            Random.Shared.NextBytes(bytes);
            bytes[6] = (byte)(0x40 | (bytes[6] & 0x0f));
            bytes[8] = (byte)(0x80 | (bytes[8] & 0x3f));
            return new Guid(bytes, bigEndian: true);
        }
    }
}

public class Work<TDb> : Work
    where TDb : DbContext
{
    private TDb? db;

    internal Work(Store store)
        : base(store)
    {
    }

    /// <summary>EF Core inside this transaction. Its changes are saved at the commit.</summary>
    public TDb Db
    {
        get
        {
            if (db is null)
            {
                db = Databases.Create(Databases.Options<TDb>(source: null, Connection));
                db.Database.AutoSavepointsEnabled = false;
                db.Database.UseTransaction(Transaction);
            }

            return db;
        }
    }

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        if (db is not null)
            await db.DisposeAsync();
        await base.DisposeAsync();
    }

    internal override Task UndoAsync()
    {
        db?.ChangeTracker.Clear();
        return base.UndoAsync();
    }

    internal override async Task CommitAsync()
    {
        if (db is not null)
            await db.SaveChangesAsync();
        await base.CommitAsync();
    }
}
