namespace Qsvd.Tests.Oracles;

/// <summary>Each kernel meets its precision at small and huge sizes, at powers of two and between them.</summary>
public class KernelTests
{
    [Theory]
    [InlineData(64, 20, 0, 1)]
    [InlineData(100, 40, 0, 1)]
    [InlineData(90, 4, 0, 1)]
    [InlineData(1_000_000_007, 20, 0, 2)]
    [InlineData(1L << 48, 24, 1, 2)]
    public void CircuitsAgreeWithTheirMethods(long size, int precisionBits, int first, int stride)
    {
        var names = Kernels.Names.Where((_, i) => i % stride == first);
        var batch = new OracleBatch([.. names.Select(name => Kernels.Case(name, size, precisionBits))]);
        for (var i = 0; i < batch.Cases.Count; i++)
        {
            var matrix = batch.Verified(i);
            var largest = size < 1000
                ? matrix.ToMatrix().Enumerate().Max(entry => entry.Magnitude) + matrix.EntryError
                : batch.Largest(i);
            Assert.Empty(batch.Program(i).Jumps);
            Assert.InRange(matrix.MaxNorm, largest - (2 * matrix.EntryError), (size < 1000 ? 1.01 : 2) * largest);
        }
    }

    [Fact]
    public void CircuitGrowsWithTheLogarithmOfTheSize()
    {
        var batch = new OracleBatch([.. new[] { 16, 32, 48 }.Select(bits => Kernels.Case("Lehmer", 1L << bits))]);
        double[] gates = [.. Enumerable.Range(0, 3).Select(i => (double)batch.Matrix(i).Oracle.Tally.Total)];

        Assert.InRange(gates[2] - gates[1], 0.9 * (gates[1] - gates[0]), 1.1 * (gates[1] - gates[0]));
    }
}
