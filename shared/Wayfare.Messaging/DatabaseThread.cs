using Npgsql;

namespace Wayfare.Messaging;

/// <summary>
/// A thread that waits for the database by blocking. An awaited answer joins the back of the thread pool's queue, so under load
/// a loop that serves all requests would wait behind those very requests at every round trip, while the database stood idle.
/// </summary>
public static class DatabaseThread
{
    [ThreadStatic]
    private static bool isCurrent;

    public static Task RunAsync(string name, Action loop) => Task.Factory.StartNew(
        () =>
        {
            (Thread.CurrentThread.Name, isCurrent) = (name, true);
            loop();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>Blocks on such a thread, and awaits on any other; as do the methods below.</summary>
    public static async ValueTask<NpgsqlTransaction> OpenAndBeginAsync(this NpgsqlConnection connection, System.Data.IsolationLevel isolation)
    {
        if (isCurrent)
            connection.Open();
        else
            await connection.OpenAsync();

        // This only notes the BEGIN, which goes out with the first statement.
        return await connection.BeginTransactionAsync(isolation);
    }

    public static async ValueTask<int> RunAsync(this NpgsqlBatch batch) => isCurrent ? batch.ExecuteNonQuery() : await batch.ExecuteNonQueryAsync();

    internal static async ValueTask<int> RunAsync(this NpgsqlCommand command) => isCurrent ? command.ExecuteNonQuery() : await command.ExecuteNonQueryAsync();

    internal static async ValueTask<List<T>> ReadAllAsync<T>(this NpgsqlCommand command, Func<NpgsqlDataReader, T> read)
    {
        var rows = new List<T>();
        await using var reader = isCurrent ? command.ExecuteReader() : await command.ExecuteReaderAsync();
        while (isCurrent ? reader.Read() : await reader.ReadAsync())
            rows.Add(read(reader));
        return rows;
    }
}
