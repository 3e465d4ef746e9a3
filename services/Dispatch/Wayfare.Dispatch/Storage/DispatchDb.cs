using Microsoft.EntityFrameworkCore;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Storage;

internal sealed class DispatchDb(DbContextOptions<DispatchDb> options) : ServiceDb(options)
{
    public DbSet<FleetRow> Fleets => Set<FleetRow>();

    public DbSet<StreetsRow> Streets => Set<StreetsRow>();

    public DbSet<VehicleRow> Vehicles => Set<VehicleRow>();

    public DbSet<VehicleDayRow> VehicleDays => Set<VehicleDayRow>();

    public DbSet<OrderRow> Orders => Set<OrderRow>();

    public DbSet<UptimeRow> Uptimes => Set<UptimeRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<StreetsRow>().HasKey(row => row.Fleet);
        modelBuilder.Entity<VehicleRow>().HasKey(row => new { row.Fleet, row.Id });
        modelBuilder
            .Entity<VehicleDayRow>()
            .HasKey(row => new
            {
                row.Fleet,
                row.Day,
                row.Vehicle,
            });

        var orders = modelBuilder.Entity<OrderRow>();
        orders.HasIndex(row => new { row.Fleet, row.Id });
        orders.HasIndex(row => new { row.Fleet, row.EndedAt });
        orders.HasIndex(row => new { row.Owner, row.Id });
        orders.HasIndex(row => row.Reference).HasFilter("reference IS NOT NULL");
        orders.HasIndex(row => row.BookingId).HasFilter("booking_id IS NOT NULL");
    }
}

internal sealed class FleetRow
{
    public required string Id { get; init; }

    public long Version { get; init; }

    public required string Setup { get; init; }

    /// <summary>Null until something is learned.</summary>
    public string? Speeds { get; init; }
}

/// <summary>A time in which some copy of Dispatch was running and could reach the database.</summary>
internal sealed class UptimeRow
{
    public long Id { get; init; }

    public DateTimeOffset Since { get; init; }

    public DateTimeOffset Until { get; init; }

    /// <summary>When it was last extended, by the database's clock.</summary>
    public DateTimeOffset CheckedAt { get; init; }
}

internal sealed class StreetsRow
{
    public required string Fleet { get; init; }

    public required byte[] Map { get; init; }

    /// <summary>Null for streets that were loaded without their turn restrictions.</summary>
    public byte[]? Turns { get; init; }
}

internal sealed class VehicleRow
{
    public required string Fleet { get; init; }

    public required string Id { get; init; }

    public required string Profile { get; init; }
    public required string State { get; init; }

    public Vehicle ToVehicle() =>
        new(
            StoredJson.Read<StoredVehicleProfile>(Profile).ToProfile(),
            StoredJson.Read<StoredVehicleState>(State).ToState()
        );
}

/// <summary>The distance that a vehicle covered on one of its fleet's local days.</summary>
internal sealed class VehicleDayRow
{
    public required string Fleet { get; init; }

    public DateOnly Day { get; init; }

    public required string Vehicle { get; init; }

    public double EmptyMeters { get; init; }

    public double LoadedMeters { get; init; }
}

/// <summary>The four documents are the order. The other columns repeat what lists and reports filter or sum.</summary>
internal sealed class OrderRow : IOwnedRow
{
    public required string Id { get; init; }

    public required string Fleet { get; init; }

    public required string Owner { get; init; }

    public string? Reference { get; init; }

    public string? BookingId { get; init; }

    public OrderKind Kind { get; init; }

    public OrderStatus Status { get; init; }

    public string? Vehicle { get; init; }

    public string? BookedVehicle { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    public double? WaitSeconds { get; init; }

    public bool IsLate { get; init; }

    public required string Origin { get; init; }

    public required string Request { get; init; }
    public required string State { get; init; }

    public string? History { get; init; }

    public TrackedOrder ToOrder()
    {
        var origin = StoredJson.Read<StoredOrderOrigin>(Origin).ToOrigin();
        var request = StoredJson.Read<StoredOrderRequest>(Request).ToRequest();
        var state = StoredJson.Read<StoredOrderState>(State).ToState();
        return new TrackedOrder(origin, new Order(request, state))
        {
            History = History is null ? [] : StoredJson.Read<List<Api.OrderStep>>(History),
        };
    }
}
