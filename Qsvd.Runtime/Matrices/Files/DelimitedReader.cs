namespace Qsvd.Matrices.Files;

/// <summary>Reads delimited text: a sample gives the layout, one pass counts the rows and another fills a table of that size.</summary>
internal sealed class DelimitedReader
{
    private readonly MatrixFile file;
    private readonly char separator;
    private readonly TableLayout layout;
    private readonly NumberSyntax syntax;

    private DelimitedReader(MatrixFile file, MatrixFileOptions options)
    {
        this.file = file;
        var sample = new TextSample(file, options);
        separator = sample.Separator;
        layout = new(file, sample.Rows, options);
        syntax = options.DecimalSeparator is { } mark ? new(mark, IsGrouped: true) : sample.FindSyntax(layout.Body, layout.LabelColumns);
    }

    private int Columns => layout.Width - layout.LabelColumns;

    private string Format => (Columns + layout.LabelColumns == 1 ? "one column of text" : separator switch
    {
        ',' => "comma-separated text",
        ';' => "semicolon-separated text",
        '\t' => "tab-separated text",
        ' ' => "space-separated text",
        _ => $"text separated by '{separator}'",
    }) + (syntax.DecimalMark == ',' ? " with decimal commas" : "");

    public static (EntryTable Entries, MatrixFileReport Report) Read(MatrixFile file, MatrixFileOptions options) =>
        new DelimitedReader(file, options).Read();

    private (EntryTable Entries, MatrixFileReport Report) Read()
    {
        if (Columns < 1)
        {
            throw file.Error(Invariant($"its rows have {layout.Width} cells, so LabelColumns = {layout.LabelColumns} leaves none."));
        }

        var entries = new EntryTable(file, CountRows(), Columns);
        using var rows = new RowReader(file, layout.HeaderRows);
        var row = 0;
        for (; rows.MoveNext() && row < entries.Rows; row++)
        {
            ReadRow(rows, entries, row);
        }

        return row < entries.Rows ? throw file.Error("the file changed while it was read.") : (entries, new(file.Path, Format)
        {
            HeaderRows = layout.HeaderRows,
            LabelColumns = layout.LabelColumns,
            Notes = [.. rows.Notes, .. LabelNote(), .. layout.Notes],
        });
    }

    private long CountRows()
    {
        using var rows = new RowReader(file, layout.HeaderRows);
        var count = 0L;
        while (rows.MoveNext())
        {
            EntryTable.CheckShape(file, ++count, Columns, rows.Number);

            // Found now, a short row cannot make a small file claim a large table.
            if (rows.Row.Length < layout.Width)
            {
                ReadRow(rows, entries: null, 0);
            }
        }

        return count;
    }

    private void ReadRow(RowReader rows, EntryTable? entries, int row)
    {
        var cells = new CellSplitter(rows.Row, separator);
        var count = 0;
        while (cells.MoveNext())
        {
            var column = count++ - layout.LabelColumns;
            if (column < 0)
            {
                if (layout.LabelsAreWords && column == -1 && SampleCell.KindOf(cells.Current) == CellKind.Number)
                {
                    throw file.Error($"{MatrixFile.Quote(cells.Current)} is a number, where other rows have a label or nothing. " +
                        Invariant($"Set LabelColumns = {count} to skip the column, or mend the other rows."), rows.Number, count);
                }
            }
            else if (column >= Columns)
            {
                if (!cells.Current.IsEmpty)
                {
                    throw Ragged(rows, "more", count);
                }
            }
            else if (syntax.TryParse(cells.Current, out var value))
            {
                entries?[row, column] = value;
            }
            else
            {
                throw file.Error(Explain(cells.Current, row, count), rows.Number, count);
            }
        }

        if (count < layout.Width)
        {
            throw Ragged(rows, Invariant($"{count}"), count + 1);
        }
    }

    private MatrixFileException Ragged(RowReader rows, string found, int column) => file.Error(
        Invariant($"the rows are ragged: others have {layout.Width} cells and this one has {found}, read as {Format}. ") +
        "Mend or delete the line, or set Separator or HeaderRows.", rows.Number, column);

    private string Explain(ReadOnlySpan<char> cell, int row, int column)
    {
        var quoted = MatrixFile.Quote(cell);
        var asHeader = row > 0 ? "" : Invariant($" If the line is a header, set HeaderRows = {layout.HeaderRows + 1}.");
        var asLabel = column > layout.LabelColumns + 1 ? "" : Invariant($" If the column holds labels, set LabelColumns = {column}.");
        return cell switch
        {
            [] => "the cell is empty. Write 0 if that is meant." + asHeader,
            _ when SampleCell.IsNotFinite(cell) => $"{quoted} is not a finite number. Fill in the entry, or delete its row.",
            _ when NumberSyntax.IsNumber(cell) => $"{quoted} is not written like the other numbers, whose decimal mark is " +
                $"'{syntax.DecimalMark}'. Mend it, or set DecimalSeparator, which also allows thousands to be set off.",
            _ => $"{quoted} is not a number, in a file read as {Format}.{asHeader}{asLabel}",
        };
    }

    private string[] LabelNote()
    {
        var labels = MatrixFile.Quote(string.Join(", ", layout.Body.Take(3).SelectMany(row => row.Cells.Take(layout.LabelColumns))
            .Select(cell => cell.Text)));
        return layout.LabelColumns switch
        {
            0 => [],
            1 => [$"Skipped column 1 as row labels, starting {labels}."],
            var count => [Invariant($"Skipped columns 1 to {count} as row labels, starting {labels}.")],
        };
    }
}
