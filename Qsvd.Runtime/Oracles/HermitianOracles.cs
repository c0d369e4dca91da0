using Qsvd.Arithmetic;
using Qsvd.Circuits;

namespace Qsvd.Oracles;

/// <summary>Entry circuits of Hermitian matrices, made from one call of another entry circuit.</summary>
internal static class HermitianOracles
{
    /// <summary>The same entries, with the diagonal's imaginary part forced to zero.</summary>
    public static EntryCircuit UpperTriangle(EntryCircuit inner)
    {
        if (!inner.IsComplex)
        {
            return inner;
        }

        var frame = new Frame("entry with a real diagonal", inner.Compute["row"].Count, inner, 1 + inner.Imaginary.Count);
        var offDiagonal = frame.Take();
        frame.Builder.FlipIfEqual(frame.Row, frame.Column, offDiagonal);
        frame.Builder.X(offDiagonal);
        var (real, imaginary) = frame.CallInner();
        return frame.Build(real, frame.Masked(imaginary, offDiagonal));
    }

    /// <summary>Ã where row ≤ column: A[row, column − M] if row &lt; M ≤ column, else zero.</summary>
    public static EntryCircuit Extended(EntryCircuit block, long blockRows, long dimension)
    {
        var frame = new Frame(
            "entry of the extended matrix", Register.WidthFor(dimension), block, 3 + block.Real.Count + block.Imaginary.Count);
        int isRow = frame.Take(), isColumn = frame.Take(), inBlock = frame.Take();
        frame.Builder.FlipIfLess(frame.Row, blockRows, isRow);
        frame.Builder.FlipIfLess(frame.Column, blockRows, isColumn);
        frame.Builder.X(isColumn);
        frame.Builder.And(isRow, isColumn, inBlock);
        frame.Builder.AddConstant(-blockRows, frame.Column);
        var (real, imaginary) = frame.CallInner();
        return frame.Build(frame.Masked(real, inBlock), frame.Masked(imaginary, inBlock));
    }

    /// <summary>Every entry from those above the diagonal. The imaginary part of <paramref name="upper"/> has qubits of its own.</summary>
    public static EntryCircuit Mirrored(EntryCircuit upper)
    {
        var frame = new Frame("entry from the upper triangle", upper.Compute["row"].Count, upper, 1);
        var swapped = frame.Take();
        frame.Builder.Sort(frame.Row, frame.Column, swapped);
        var (real, imaginary) = frame.CallInner();
        if (upper.IsComplex)
        {
            frame.Builder.ControlledNegate(swapped, imaginary);
        }

        return frame.Build(real, imaginary);
    }

    /// <summary>|j⟩|k⟩|0⟩ → |min⟩|max⟩|k &lt; j⟩.</summary>
    public static void Sort(this CircuitBuilder builder, Register first, Register second, int swapped)
    {
        builder.FlipIfLess(second, first, swapped);
        builder.ControlledSwap(swapped, first, second);
    }

    /// <summary>An entry circuit in the making, whose scratch is the inner circuit's followed by its own.</summary>
    private sealed class Frame
    {
        private readonly EntryCircuit inner;
        private readonly Register scratch;
        private int taken;

        public Frame(string name, int indexWidth, EntryCircuit inner, int ownScratch)
        {
            (this.inner, taken, Builder) = (inner, inner.Compute["scratch"].Count, new(name));
            Row = Builder.Declare("row", indexWidth);
            Column = Builder.Declare("column", indexWidth);
            scratch = Builder.Declare("scratch", taken + ownScratch);
        }

        public CircuitBuilder Builder { get; }

        public Register Row { get; }

        public Register Column { get; }

        public int Take() => scratch[taken++];

        public (Register Real, Register Imaginary) CallInner() => inner.Call(
            Builder, Row[..inner.Compute["row"].Count], Column[..inner.Compute["column"].Count], scratch[..inner.Compute["scratch"].Count]);

        public Register Masked(Register value, int keep) =>
        [
            .. value.Select(qubit =>
            {
                var masked = Take();
                Builder.And(keep, qubit, masked);
                return masked;
            }),
        ];

        public EntryCircuit Build(Register real, Register imaginary) => new(Builder.Build(), real, imaginary);
    }
}
