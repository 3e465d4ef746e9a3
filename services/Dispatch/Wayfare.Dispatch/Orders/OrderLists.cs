using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

/// <summary>The query of the order list.</summary>
/// <param name="Status">One or more statuses, with commas between; <c>live</c> stands for all that have not ended.</param>
internal sealed record OrderFilter(string? Fleet, string? Status, string? Kind, string? Vehicle, string? BookingId);

/// <summary>Shows stored orders.</summary>
internal static class OrderLists
{
    public static async Task<Answer> GetAsync(Store<DispatchDb> store, Caller caller, string id)
    {
        await using var db = store.Read();
        return await db.Orders.FirstOrDefaultAsync(row => row.Id == id) is { } row && (caller.Drives(row.Fleet, row.Vehicle) || caller.Sees(row.Owner))
            ? Answer.Ok(HostedOrder.Of(row).View())
            : Problem.NotFound("order", id);
    }

    public static Task<Answer> ListAsync(Store<DispatchDb> store, ListRequest list, OrderFilter filter)
    {
        var isLive = filter.Status == "live";
        var statuses = isLive ? null : filter.Status?.Split(',').Select(word => Named<OrderStatus>(word, "status")).ToList();
        OrderKind? kind = filter.Kind is null ? null : Named<OrderKind>(filter.Kind, "kind");
        return store.ListAsync(
            list,
            db => (statuses is null ? db.Orders : db.Orders.Where(row => statuses.Contains(row.Status)))
                .Where(row => (!isLive || row.EndedAt == null) && (kind == null || row.Kind == kind) && (filter.Fleet == null || row.Fleet == filter.Fleet))
                .Where(row => (filter.Vehicle == null || row.Vehicle == filter.Vehicle) && (filter.BookingId == null || row.BookingId == filter.BookingId)),
            row => HostedOrder.Of(row).View());
    }

    private static T Named<T>(string word, string field) where T : struct, Enum
    {
        var members = Enum.GetValues<T>().ToDictionary(member => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString()));
        Check.That(members.TryGetValue(word, out var named), field, $"must be one of {string.Join(", ", members.Keys)}.");
        return named;
    }
}
