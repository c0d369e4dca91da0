namespace Qsvd;

/// <summary>How to store a matrix from a file, and how to read delimited text. What is left unset is detected.</summary>
public sealed record MatrixFileOptions
{
    /// <summary>The character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma. Once it is set, the other mark, a space or an apostrophe may group thousands.</summary>
    public char? DecimalSeparator { get; init; }

    /// <summary>The titles and headers to skip above the matrix, not counting comments and empty rows.</summary>
    public int? HeaderRows { get; init; }

    /// <summary>The columns to skip to the left of the matrix.</summary>
    public int? LabelColumns { get; init; }

    /// <summary>The totals and footnotes to skip below the matrix, not counting comments and empty rows.</summary>
    public int? FooterRows { get; init; }

    /// <summary>The columns to skip to the right of the matrix, such as class names, remarks or totals.</summary>
    public int? TrailingColumns { get; init; }

    internal void Validate(string argument)
    {
        var fault = this switch
        {
            { Separator: { } mark } when char.IsLetterOrDigit(mark) || "\"\r\n.+-()".Contains(mark, StringComparison.Ordinal) =>
                "Separator must be no quote, no line break and no character of a number.",
            { DecimalSeparator: not (null or '.' or ',') } => "DecimalSeparator must be '.' or ','.",
            { HeaderRows: < 0 } => "HeaderRows must be 0 or more.",
            { LabelColumns: < 0 } => "LabelColumns must be 0 or more.",
            { FooterRows: < 0 } => "FooterRows must be 0 or more.",
            { TrailingColumns: < 0 } => "TrailingColumns must be 0 or more.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault, argument);
        }
    }
}
