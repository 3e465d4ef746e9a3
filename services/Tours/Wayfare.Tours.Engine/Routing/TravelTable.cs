using System.Runtime.CompilerServices;

namespace Wayfare.Tours.Engine.Routing;

/// <summary>
/// Travel times between nodes, by rows in both directions, with the least time to and from each block of places.
/// </summary>
internal sealed class TravelTable
{
    /// <param name="pointOf">Each node's index in the problem; -1 for padding.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TravelTable(Func<int, int, int> travel, int[] pointOf, int[] duration, int placeCount, int blockStride)
    {
        var stride = pointOf.Length;
        Stride = stride;
        var outward = new int[stride * stride];
        Outward = outward;
        BlockOutward = new int[stride * blockStride];
        BlockInward = new int[stride * blockStride];
        Array.Fill(BlockOutward, Instance.Never);
        Array.Fill(BlockInward, Instance.Never);
        for (var from = 0; from < stride; from++)
        {
            for (var to = 0; to < stride; to++)
            {
                var time = Instance.Never;
                if (pointOf[from] >= 0 && pointOf[to] >= 0)
                    time = pointOf[from] == pointOf[to] ? 0 : travel(pointOf[from], pointOf[to]);

                if (time < 0)
                    throw new ProblemException(
                        FormattableString.Invariant(
                            $"The travel time from place {pointOf[from]} to place {pointOf[to]} is negative."
                        )
                    );
                outward[(from * stride) + to] = Math.Min(time, Instance.Never);
            }
        }

        Inward = IsSymmetric() ? outward : Transposed();
        for (var node = 0; node < stride; node++)
        {
            for (var place = 0; place < placeCount; place++)
            {
                if (place == node)
                    continue;
                var slot = (node * blockStride) + (place / Instance.BlockSize);
                BlockOutward[slot] = Math.Min(BlockOutward[slot], outward[(node * stride) + place] + duration[place]);
                BlockInward[slot] = Math.Min(BlockInward[slot], Inward[(node * stride) + place]);
            }
        }
    }

    public int Stride { get; }

    /// <summary>Row a holds the times from a.</summary>
    public int[] Outward { get; }

    /// <summary>Row b holds the times to b. The same array when times are symmetric.</summary>
    public int[] Inward { get; }

    /// <summary>For each node and block: the least time to reach and visit a place of the block.</summary>
    public int[] BlockOutward { get; }

    /// <summary>For each node and block: the least time from a place of the block.</summary>
    public int[] BlockInward { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsSymmetric()
    {
        for (var from = 0; from < Stride; from++)
        {
            for (var to = 0; to < from; to++)
            {
                if (Outward[(from * Stride) + to] != Outward[(to * Stride) + from])
                    return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Transposed()
    {
        var inward = new int[Outward.Length];
        for (var from = 0; from < Stride; from++)
        {
            for (var to = 0; to < Stride; to++)
                inward[(to * Stride) + from] = Outward[(from * Stride) + to];
        }

        return inward;
    }
}
