namespace Wayfare.Sequencing.Rising;

/// <summary>
/// A rising list in which the end at position j is a stored key plus j · width, so an insertion raises all later
/// ends by the width for free. A B-tree whose entries know how many ends lie up to them; each operation is O(log n).
/// </summary>
internal sealed class LeastEnds(long width)
{
    private const int Fanout = 64;

    private Node root = new(isLeaf: true);

    public int Count => root.Total;

    /// <summary>
    /// Removes the first end that is at least the bound. If there is none, gives the count and the greatest long.
    /// </summary>
    public (int Position, long End) RemoveFirstFrom(long bound) =>
        Count == 0 || root.LastKey + ((Count - 1) * width) < bound ? (Count, long.MaxValue) : Remove(root, 0, bound);

    /// <summary>
    /// Inserts, before the first end that is at least the bound, the lesser of that end and <paramref name="atMost"/>.
    /// </summary>
    public (int Position, long End) InsertBeforeFirstFrom(long bound, long atMost)
    {
        if (Count == 0)
            root = new Node(isLeaf: true);
        if (root.Size == Fanout)
        {
            var parent = new Node(isLeaf: false);
            parent.InsertAt(0, root.LastKey, root.Total, root);
            root = parent;
        }

        return Insert(root, 0, bound, atMost);
    }

    private (int Position, long End) Remove(Node node, int before, long bound)
    {
        var slot = FirstFrom(node, before, bound);
        before += node.CountBefore(slot);
        if (node.Children?[slot] is not { } child)
        {
            var end = node.Keys[slot] + (before * width);
            node.RemoveAt(slot);
            return (before, end);
        }

        var removed = Remove(child, before, bound);
        node.AddToCounts(slot, -1);
        if (child.Size == 0)
            node.RemoveAt(slot);
        else
            node.Keys[slot] = child.LastKey;
        return removed;
    }

    private (int Position, long End) Insert(Node node, int before, long bound, long atMost)
    {
        var slot = FirstFrom(node, before, bound);
        if (node.Children is not { } children)
        {
            var position = before + slot;
            var end = slot < node.Size ? Math.Min(atMost, node.Keys[slot] + (position * width)) : atMost;
            node.InsertAt(slot, end - (position * width), 0, child: null);
            return (position, end);
        }

        slot = Math.Min(slot, node.Size - 1);
        if (children[slot].Size == Fanout)
        {
            var lowerHalf = children[slot].SplitOffLowerHalf();
            node.InsertAt(slot, lowerHalf.LastKey, node.CountBefore(slot) + lowerHalf.Total, lowerHalf);
            return Insert(node, before, bound, atMost);
        }

        var inserted = Insert(children[slot], before + node.CountBefore(slot), bound, atMost);
        node.AddToCounts(slot, 1);
        node.Keys[slot] = children[slot].LastKey;
        return inserted;
    }

    private int FirstFrom(Node node, int before, long bound)
    {
        var low = 0;
        var high = node.Size;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (node.Keys[middle] + ((before + node.CountBefore(middle + 1) - 1) * width) < bound)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>
    /// A leaf holds keys. A branch holds, for each child, its last key and the count of ends up to and including it.
    /// </summary>
    private sealed class Node(bool isLeaf)
    {
        private readonly int[]? counts = isLeaf ? null : new int[Fanout];

        public long[] Keys { get; } = new long[Fanout];

        public Node[]? Children { get; } = isLeaf ? null : new Node[Fanout];

        public int Size { get; private set; }

        public long LastKey => Keys[Size - 1];

        public int Total => CountBefore(Size);

        public int CountBefore(int slot) => counts is null || slot == 0 ? slot : counts[slot - 1];

        public void AddToCounts(int fromSlot, int change)
        {
            foreach (ref var count in counts.AsSpan(fromSlot..Size))
                count += change;
        }

        public void InsertAt(int slot, long key, int count, Node? child)
        {
            CopyTo(this, slot, slot + 1, Size++ - slot);
            Keys[slot] = key;
            if (child is not null)
            {
                counts![slot] = count;
                Children![slot] = child;
            }
        }

        public void RemoveAt(int slot) => CopyTo(this, slot + 1, slot, --Size - slot);

        public Node SplitOffLowerHalf()
        {
            var lower = new Node(isLeaf) { Size = Fanout / 2 };
            CopyTo(lower, 0, 0, lower.Size);
            Size -= lower.Size;
            CopyTo(this, lower.Size, 0, Size);
            if (!isLeaf)
                AddToCounts(0, -lower.Total);
            return lower;
        }

        private void CopyTo(Node target, int from, int to, int length)
        {
            Keys.AsSpan(from, length).CopyTo(target.Keys.AsSpan(to));
            counts?.AsSpan(from, length).CopyTo(target.counts.AsSpan(to));
            Children?.AsSpan(from, length).CopyTo(target.Children.AsSpan(to));
        }
    }
}
