namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>The latest orders placed, from which a fleet learns its demand and the work function its window.</summary>
internal sealed class RecentOrders
{
    private readonly Queue<Order> orders = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<Order> All => orders;

    public double LastPlacedAt { get; private set; } = double.NegativeInfinity;

    public void Add(Order order)
    {
        LastPlacedAt = order.State.PlacedAt;
        orders.Enqueue(order);
        if (orders.Count > Fleet.RememberedOrders)
            orders.Dequeue();
    }
}
