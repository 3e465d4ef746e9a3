using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Wayfare.Hosting;

/// <summary>Tells apart the ways in which a transaction fails.</summary>
public static class DatabaseFault
{
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>Another transaction got there first. Nothing was stored, and deciding again will settle it.</summary>
    public static bool IsLostRace(Exception error) =>
        error is DbUpdateConcurrencyException
        || Find<PostgresException>(error)?.SqlState
            is PostgresErrorCodes.UniqueViolation
                or PostgresErrorCodes.DeadlockDetected
                or PostgresErrorCodes.SerializationFailure;

    /// <summary>The server is away or busy, or ended the session. Waiting will settle it.</summary>
    public static bool IsOutage(Exception error) =>
        Find<PostgresException>(error) is { } refusal
            ? refusal.IsTransient || refusal.SqlState is IdleInTransactionTimeout or PostgresErrorCodes.QueryCanceled
            : Find<NpgsqlException>(error) is not null || Find<SocketException>(error) is not null;

    public static bool IsBadData(Exception error) =>
        Find<PostgresException>(error)?.SqlState.StartsWith("22", StringComparison.Ordinal) == true;

    private static T? Find<T>(Exception? error)
        where T : Exception => error is null ? null : error as T ?? Find<T>(error.InnerException);
}

/// <summary>A bounded queue is full. HTTP answers 503, and a consumer waits.</summary>
public sealed class OverloadedException() : Exception("Too many requests are waiting.");
