using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wayfare.Tours.Engine.Routing;

/// <summary>
/// Tries one gap for 16 places at once. <see cref="Schedule.CanInsert"/> is the plain version that tests compare it
/// with. On hardware with narrower vectors the runtime splits each operation.
/// </summary>
internal readonly ref struct GapScan
{
    private readonly Schedule schedule;
    private readonly WindowTable windows;
    private readonly int[] caps;
    private readonly ref int outward;
    private readonly ref int inward;
    private readonly int gap;
    private readonly int leave;
    private readonly int latest;
    private readonly int travelAllowed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GapScan(Schedule schedule, int gap)
    {
        var instance = schedule.Instance;
        var route = schedule.RouteOf[gap];
        var after = schedule.Next[gap];
        this.schedule = schedule;
        this.gap = gap;
        windows = instance.Windows[route];
        caps = instance.CapsOf[route];
        outward = ref instance.Times.Outward[gap * instance.NodeCount];
        inward = ref instance.Times.Inward[after * instance.NodeCount];
        leave = schedule.Leave[gap];
        latest = schedule.Latest[after];
        travelAllowed = schedule.TravelAllowedIn(gap);
    }

    /// <summary>One bit for each of 16 blocks, from the given one on: unset if no place of the block can fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint PossibleBlocks(int firstBlock)
    {
        var instance = schedule.Instance;
        var done =
            Vector512.Create(leave) + Load(instance.Times.BlockOutward, (gap * instance.BlockStride) + firstBlock);
        var back =
            Vector512.Max(done, Load(windows.BlockEarliestLeave, firstBlock))
            + Load(instance.Times.BlockInward, (schedule.Next[gap] * instance.BlockStride) + firstBlock);
        return (uint)
            (
                Vector512.LessThanOrEqual(done, Load(windows.BlockLatestLeave, firstBlock))
                & Vector512.LessThanOrEqual(back, Vector512.Create(latest))
            ).ExtractMostSignificantBits();
    }

    /// <summary>All ones in the lane of each unvisited place of the block that fits.</summary>
    /// <param name="travel">The two legs to and from the place.</param>
    /// <param name="wait">The time from arrival to the start of the visit.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> Fits(int block, out Vector512<int> travel, out Vector512<int> wait)
    {
        var instance = schedule.Instance;
        var first = block * Instance.BlockSize;
        var there = Vector512.LoadUnsafe(ref outward, (nuint)first);
        var back = Vector512.LoadUnsafe(ref inward, (nuint)first);
        var arrive = Vector512.Create(leave) + there;
        var start = Vector512.Create(Instance.Never);
        for (var slot = first + windows.Close.Length - instance.Width; slot >= 0; slot -= instance.Width)
            start = Vector512.ConditionalSelect(
                Vector512.LessThanOrEqual(arrive, Load(windows.Close, slot)),
                Vector512.Max(arrive, Load(windows.Open, slot)),
                start
            );
        var fits =
            Vector512.LessThanOrEqual(start + Load(instance.Duration, first) + back, Vector512.Create(latest))
            & Vector512.LessThanOrEqual(there + back, Vector512.Create(travelAllowed))
            & Vector512.LessThan(Load(schedule.RouteOf, first), Vector512<int>.Zero);
        foreach (var cap in caps)
            fits &= Vector512.LessThanOrEqual(
                Load(instance.CapUse[cap], first),
                Vector512.Create(schedule.CapLeft[cap])
            );
        travel = there + back;
        wait = start - arrive;
        return fits;
    }

    /// <summary>Unchecked: every array read this way is padded to whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Load<T>(T[] values, int first) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(Vector512<T> lanes, T[] values, int first) =>
        lanes.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)first);

    /// <summary>Lists the unvisited places that fit a gap, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int PlacesThatFit(Schedule schedule, int gap, Span<int> places)
    {
        var scan = new GapScan(schedule, gap);
        var count = 0;
        for (var firstBlock = 0; firstBlock < schedule.Instance.BlockStride; firstBlock += Instance.BlockSize)
        {
            for (var blocks = scan.PossibleBlocks(firstBlock); blocks != 0; blocks &= blocks - 1)
            {
                var block = firstBlock + (int)uint.TrailingZeroCount(blocks);
                for (
                    var lanes = (uint)scan.Fits(block, out _, out _).ExtractMostSignificantBits();
                    lanes != 0;
                    lanes &= lanes - 1
                )
                    places[count++] = (block * Instance.BlockSize) + (int)uint.TrailingZeroCount(lanes);
            }
        }

        return count;
    }
}
