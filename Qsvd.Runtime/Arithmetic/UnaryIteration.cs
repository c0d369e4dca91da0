using Qsvd.Circuits;

namespace Qsvd.Arithmetic;

/// <summary>Table look-up by unary iteration: a walk over the index's binary tree, with a temporary AND at each fork.</summary>
internal static class UnaryIteration
{
    /// <summary>
    /// |j⟩|k⟩|t⟩ → |j⟩|k⟩|t ⊕ entry(j, k)⟩, in L − 2 Toffolis for L entries, and fewer where a subtree's entries are equal.
    /// An index outside the table reads some entry inside it. Each entry is asked for once, in row order.
    /// </summary>
    public static void Lookup(
        this CircuitBuilder builder,
        Register row,
        Register column,
        long rows,
        long columns,
        Func<long, long, UInt128> entry,
        Register target)
    {
        var walk = new Walk(builder, [.. column, .. row], column.Count, rows, columns, entry, target);
        walk.Visit(row.Count + column.Count, 0, 0, Operation.None, 0);
        builder.Return([.. walk.Flags]);
    }

    private sealed class Walk(
        CircuitBuilder builder,
        Register index,
        int columnBits,
        long rows,
        long columns,
        Func<long, long, UInt128> entry,
        Register target)
    {
        // The run of equal entries that the walk is in ends before runEnd, counted in row order; nextValue stands there.
        private UInt128 runValue;
        private UInt128 nextValue = entry(0, 0);
        private long runEnd;
        private long nextRow;
        private long nextColumn;

        public List<int> Flags { get; } = [];

        /// <summary>
        /// Writes the subtree that starts at (row, column) and spans the low <paramref name="bits"/> of the index.
        /// </summary>
        public void Visit(int bits, long row, long column, int control, int depth)
        {
            var start = row * columns + column;
            var end = bits > columnBits
                ? Math.Min(rows, row + (1L << (bits - columnBits))) * columns
                : row * columns + Math.Min(columns, column + (1L << bits));
            if (start >= runEnd)
            {
                ReadRun();
            }

            if (end <= runEnd)
            {
                builder.Flip(runValue, target, control);
                return;
            }

            var bit = bits - 1;
            var (upperRow, upperColumn) = bit >= columnBits
                ? (row + (1L << (bit - columnBits)), column)
                : (row, column + (1L << bit));
            if (upperRow >= rows || upperColumn >= columns)
            {
                Visit(bit, row, column, control, depth);
                return;
            }

            var (flag, below) = control == Operation.None ? (index[bit], depth) : (Flag(depth), depth + 1);
            if (control != Operation.None)
            {
                builder.And(control, index[bit], flag);
            }

            Toggle(control, flag);
            Visit(bit, row, column, flag, below);
            Toggle(control, flag);
            Visit(bit, upperRow, upperColumn, flag, below);
            if (control != Operation.None)
            {
                builder.Erase(control, index[bit], flag);
            }
        }

        private void Toggle(int control, int flag) => builder.Xor(control == Operation.None ? Bit.One : new(control), flag);

        private int Flag(int depth)
        {
            if (depth == Flags.Count)
            {
                Flags.Add(builder.Borrow());
            }

            return Flags[depth];
        }

        private void ReadRun()
        {
            runValue = nextValue;
            while (nextValue == runValue && ++runEnd < rows * columns)
            {
                (nextRow, nextColumn) = nextColumn + 1 < columns ? (nextRow, nextColumn + 1) : (nextRow + 1, 0);
                nextValue = entry(nextRow, nextColumn);
            }
        }
    }
}
