using System.Numerics;
using Qsvd.Generators.Analysis.Ranges;

namespace Qsvd.Generators.Lowering.Curves;

/// <summary>
/// A function as a look-up of coefficients by the argument's leading bits, a shift that brings the bits below them into t, and
/// Horner's rule with truncated products. The words are as narrow as the tolerance that the fit leaves allows.
/// </summary>
internal sealed class PiecewisePolynomial
{
    private const int MostDegree = 10, MostSegments = 4096;

    // The parts of the tolerance for the fit and for cutting t short. The products get what those leave.
    private const double FitShare = 0.55, CutShare = 0.12;

    private readonly List<Segment> segments;
    private readonly Segment[] used;
    private readonly double tolerance;
    private readonly int degree;
    private readonly int widest;
    private readonly int tBits;
    private readonly int exponent;
    private readonly double ownError;

    private PiecewisePolynomial(List<Segment> segments, double tolerance)
    {
        (this.segments, this.tolerance) = (segments, tolerance);
        used = [.. segments.Where(segment => segment.Coefficients is not null)];
        degree = used.Select(segment => segment.Coefficients!.Length - 1).DefaultIfEmpty(0).Max();
        Cost = CostModel.OfTable(used.Length, 0);
        if (degree == 0)
        {
            return;
        }

        widest = used.Max(segment => segment.IsCurved ? segment.Level : 0);
        tBits = used.Max(segment => Math.Min(segment.Level, Binary.Log2(Slope(segment) / (CutShare * tolerance)) + 1)) is var bits and > 0 ? bits : 1;
        var fitError = used.Max(segment => segment.FitError + (segment.Level > tBits ? Slope(segment) * Binary.Pow2(-tBits) : 0));
        var left = Math.Max(tolerance - fitError - used.Max(segment => segment.Noise), tolerance / 5);
        double[] sizes = [.. Enumerable.Range(0, degree + 1).Select(order => used.Max(segment => Polynomial.Size(segment.Coefficients!, order)))];
        for (exponent = Binary.Log2(left); RoundingUnits() * Binary.Pow2(exponent) > left && exponent > Binary.LowestExponent;)
        {
            exponent--;
        }

        ownError = fitError + (RoundingUnits() * Binary.Pow2(exponent));
        int[] widths = [.. Enumerable.Range(0, degree + 1).Select(order => Partial(order).Bits)];
        var shiftStages = Binary.Log2(widest - used.Min(segment => segment.IsCurved ? segment.Level : widest)) + 1;
        Cost = CostModel.OfTable(used.Length, widths.Sum() / 4) + widths.Sum() + (Math.Max(0, shiftStages) * tBits / 2.0)
            + widths.Skip(1).Sum(width => Enumerable.Range(0, Math.Min(width, tBits)).Sum(row => width - row));

        static double Slope(Segment segment) => Polynomial.Slope(segment.Coefficients!);

        Format Partial(int order) => Format.Holding(ValueRange.Of(-1.05 * sizes[order], 1.05 * sizes[order]), exponent, new(left));

        double RoundingUnits() => ((degree + 1) / 2.0) + Enumerable.Range(1, degree).Sum(order => Arithmetic.ProductError(Partial(order), T, exponent));
    }

    /// <summary>Roughly its Toffolis.</summary>
    public double Cost { get; }

    private Format T => new(tBits + 1, -tBits, IsSigned: true);

    /// <summary>The cheapest degree and its segments, or null if none fits.</summary>
    public static PiecewisePolynomial? Fit(List<Piece> pieces, Format format, ErrorBound error, double tolerance, WorkBudget work)
    {
        // The cost falls and then rises with the degree, so walk from a likely one while it falls.
        var largest = pieces.Max(piece => Polynomial.Size(piece.Series));
        var likely = tolerance == 0 ? 0 : Math.Min(Math.Max((Binary.Log2(largest / tolerance) + 2) / 8, 1), MostDegree);
        var best = OfDegree(likely, null);
        var degree = likely - 1;
        for (; best is not null && degree >= 0 && OfDegree(degree, best) is { } lower; degree--)
        {
            best = lower;
        }

        for (degree = degree == likely - 1 && tolerance > 0 ? likely + 1 : MostDegree + 1; degree <= MostDegree && !work.IsSpent; degree++)
        {
            if (OfDegree(degree, best) is var higher && higher is null && best is not null)
            {
                break;
            }

            best = higher;
        }

        return best;

        PiecewisePolynomial? OfDegree(int degree, PiecewisePolynomial? rival) =>
            new Segmenter(format, error, degree, FitShare * tolerance, work).Cover(pieces, (int)Math.Min(MostSegments, (rival?.Cost ?? MostSegments) + 2)) is { } cover
            && new PiecewisePolynomial(cover, tolerance) is var fit && !(fit.Cost >= rival?.Cost) ? fit : null;
    }

    public Value Write(ProgramBuilder program, Wire argument, ValueRange range)
    {
        if (used.Length == 0)
        {
            return new(program.Constant(0), range);
        }

        var lookup = program.Segments(argument, [.. segments.Select(segment => segment.Coefficients is null ? ~segment.Level : segment.Level)]);
        if (degree == 0)
        {
            var table = Tabulation.Of([.. used.Select(segment => segment.Coefficients![0])], (1 - FitShare) * tolerance);
            return new(program.Column(lookup, table.Format, table.Units), range, table.Error + Noise() + used.Max(segment => segment.FitError));
        }

        // A segment with no more bits than t is read exactly, but for the half step that centres t, which its polynomial takes back.
        var polynomials = Array.ConvertAll(used, segment => Polynomial.Shifted(segment.Coefficients!, segment.Level > tBits ? 0 : -Binary.Pow2(-tBits)));
        var t = Variable(program, lookup, argument);
        var (sum, units) = (default(Wire), 0.0);
        for (var order = degree; order >= 0; order--)
        {
            units += 0.5 + (sum is null ? 0 : Arithmetic.ProductError(sum.Format, T, exponent));
            var values = Array.ConvertAll(polynomials, c => order < c.Length ? Tabulation.Round(c[order], exponent) : BigInteger.Zero);
            var format = order == 0 ? Format.Holding(range, exponent, Noise() + ownError) : PartialFormat(polynomials, order, units);
            var column = program.Column(lookup, format, values);
            sum = sum is null ? column : program.Make(Block.MultiplyAdd, format, column, sum, t);
        }

        return new(sum!, range, Noise() + ownError);
    }

    /// <summary>The format of a step of Horner's rule, whose roundings so far come to some units.</summary>
    private Format PartialFormat(double[][] polynomials, int order, double units) => Format.Holding(
        polynomials.Aggregate(ValueRange.Empty, (range, c) => range | (order >= c.Length ? ValueRange.Point(0)
            : ValueRange.Of(c[order] - Polynomial.Size(c, order + 1), c[order] + Polynomial.Size(c, order + 1)))),
        exponent,
        new(units * Binary.Pow2(exponent), 16 * Binary.Roundoff));

    /// <summary>t: the leading bits of the argument's place in its segment, then a one, read as a number between −1 and 1.</summary>
    private Wire Variable(ProgramBuilder program, Step lookup, Wire argument)
    {
        var top = argument.Format.Exponent + widest;
        var format = new Format(tBits, top - tBits, IsSigned: false);
        var shifts = Array.ConvertAll(used, segment => new BigInteger(segment.IsCurved ? widest - segment.Level : 0));
        var place = shifts.Max().IsZero
            ? program.Slice(format, argument)
            : program.Add(Block.ShiftLeft, format, argument, program.Column(lookup, Format.Holding(0, shifts.Max(), 0), shifts));
        return program.Sum(T, [(Rational.Of(1, 1 - top), place)], Rational.Of(1, -tBits) - 1);
    }

    /// <summary>The segments' noise. If it is far over the tolerance, it is stated in proportion to the values where it can be.</summary>
    private ErrorBound Noise()
    {
        var worst = used.Max(segment => segment.Noise);
        return worst <= 4 * tolerance ? new(worst) : used.Aggregate(default(ErrorBound), (bound, segment) =>
        {
            var least = Math.Abs(segment.Coefficients![0]) - Polynomial.Size(segment.Coefficients, 1) - segment.FitError - segment.Noise;
            var isRelative = segment.Noise > tolerance / 4 && segment.Noise < least * Binary.Pow2(-14);
            return ErrorBound.Max(bound, isRelative ? new(0, segment.Noise / least) : new(segment.Noise));
        });
    }
}
